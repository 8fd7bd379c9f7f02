package dispersion.command;

import dispersion.link.Wire;
import java.util.Objects;
import picocli.CommandLine;

/** Answers {@code --version} from the jar's manifest. */
public final class Version implements CommandLine.IVersionProvider {
  @Override
  public String[] getVersion() {
    String release =
        Objects.toString(Version.class.getPackage().getImplementationVersion(), "(unpackaged)");
    return new String[] {"Dispersion " + release + ", protocol version " + Wire.VERSION};
  }
}
