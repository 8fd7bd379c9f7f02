package dispersion;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dispersion");

  private static final String[] ROBOTS_MIND = {"dispersion.algorithm..", "dispersion.controller"};

  @Test
  void theAlgorithmSeesNoLinkTrackThreadClockOrFile() {
    classes()
        .that()
        .resideInAnyPackage(ROBOTS_MIND)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "dispersion.algorithm..",
            "dispersion.controller",
            "java.lang",
            "java.lang.invoke",
            "java.lang.runtime",
            "java.util",
            "java.util.function",
            "java.util.stream",
            "org.jspecify.annotations")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAnyPackage(ROBOTS_MIND)
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(System.class, Thread.class, Runtime.class, Random.class, UUID.class)
        .check(PRODUCT);
  }

  @Test
  void robotsShareNoVariable() {
    fields()
        .that()
        .areStatic()
        .should()
        .beFinal()
        .check(PRODUCT.that(resideInAnyPackage(ROBOTS_MIND)));
  }

  @Test
  void theClockAndTheLinkAreStateMachines() {
    noClasses()
        .that()
        .resideInAnyPackage("dispersion.clock", "dispersion.task", "dispersion.link")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("org.eclipse.paho..", "java.net..", "java.nio.file..")
                .or(belongToAnyOf(System.class, Thread.class)))
        .check(PRODUCT);
  }

  @Test
  void eachModuleDependsOnlyOnThoseAboveIt() {
    Map<JavaClass, Integer> ranks =
        PRODUCT.stream().collect(Collectors.toMap(type -> type, ArchitectureTest::rank));

    assertThat(ranks.values()).contains(0, 1, 2, 3);
    assertThat(PRODUCT.stream().flatMap(type -> type.getDirectDependenciesFromSelf().stream()))
        .noneMatch(
            use -> ranks.getOrDefault(use.getTargetClass(), 0) > ranks.get(use.getOriginClass()));
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("dispersion.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  /** The place in the module order of the module that a class file comes from. */
  private static int rank(JavaClass type) {
    Matcher module =
        Pattern.compile(".*/(proto|controller|sim-adapter|station)/(target|\\d[^/]*)/")
            .matcher(type.getSource().orElseThrow().getUri().toString());
    assertThat(module.find()).isTrue();
    return List.of("proto", "controller", "sim-adapter", "station").indexOf(module.group(1));
  }
}
