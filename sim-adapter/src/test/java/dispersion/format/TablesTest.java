package dispersion.format;

import static dispersion.format.Samples.parse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these texts, ~ stands for a line break and → for a tab. */
class TablesTest {
  private static String text(String shorthand) {
    return shorthand.replace('~', '\n').replace('→', '\t');
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a b~b c",
        "a→b~b  c",
        "a,b~b,c",
        " a ; b ~b;c;",
        "a|b~b|c",
        "a b 1.5~b c 2",
        "a;b;1,5~b;c;2,5",
        "sep=;~from;to~a;b~b;c",
        "Lab floor,,~,,~Source,Target,Note~a,b,\"x,~y\"~~b,c,",
        "Exported by, someone~source→target~a→b~b→c",
        "id,to,from~1,b,a~2,c,b",
        ",u,v~0,a,b~1,b,c",
        "Hier,Dort,Meter~a,b,1~b,c,2",
        "source,target~a,b~source,target~b,c",
        "# note~% note~a b # why~#a c~b c",
        "#source target~a b~b c",
        "a b {'w': 1, 'x': 2}~b c {}",
        "\"a\", \"b\"~\"b\", \"c\"",
        "a b~b a~c b~b c",
        "My floor~a,b~b,c",
        "a→→b~b→c",
        "a\u00a0,b~b,c"
      })
  void allAreThePathFromAToC(String table) {
    assertThat(parse("t", text(table))).hasToString("a:0 -- b:0; b:1 -- c:0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
                  from,to,from_port,to_port~a,b,1,~a,c,0.0,0   ! a:0 -- c:0; a:1 -- b:0
                  `# src dst src_port dst_port~a b 1 0~a c 0 0` ! a:0 -- c:0; a:1 -- b:0
                  from,to,port1,port2~a,b,0,1~a,b,,~b,a,,~b,a,0, ! a:0 -- b:1; a:1 -- b:0
          a b~a b~b a~c a~a b                           ! a:0 -- b:0; a:1 -- b:1; a:2 -- c:0; a:3 -- b:2
          start,end~end,yard                            ! start:0 -- end:0; end:1 -- yard:0
                  a b~x y                                       ! a:0 -- b:0; x:0 -- y:0
                  New York,Rome~Rome,San Marino                 ! New York:0 -- Rome:0; Rome:1 -- San Marino:0
                  Rome→New York~Rome→Oslo                       ! Rome:0 -- New York:0; Rome:1 -- Oslo:0
                  a,Hall\u00a0B~Hall B,c                        ! a:0 -- Hall B:0; Hall B:1 -- c:0
              "New York" Rome                               ! New York:0 -- Rome:0
                  (0, 0) (0, 1) {}                              ! (0, 0):0 -- (0, 1):0
                  a/+,#1~#1,<b>                                 ! a/+:0 -- #1:0; #1:1 -- <b>:0
                  1,2.0~2,3.0                                   ! 1:0 -- 2:0; 2:1 -- 3:0
          """)
  void namesAndPortsAreKept(String table, String edges) {
    assertThat(parse("t", text(table))).hasToString(edges);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
          """
          Hier,Dort~dock,hall~hall,door     ! line 1: 'Hier,Dort' could be a header
          a,b;c,d~c,d;e,f                   ! --delimiter
          0,0 0,1~0,1 1,1                   ! --delimiter
          a b~New York b                    ! A name with a space needs quotes
          a,b~#7,b                          ! line 2: '#7' could be a name
          a,b # why~b,c                     ! --comments
          id,Hier,Dort,m~1,a,b,2~2,b,c,3    ! --columns
          a b~~c                            ! line 3: expected two node names
          a,b,"x~y"~~b,~b,c                 ! line 4: expected two node names
          a,b~"b,c~c,d                      ! line 2: expected each opening quote
          from,to,to_port~a,b,left          ! line 2: expected a port number
          a -- b                            ! DOT
          %%MatrixMarket matrix~2 2 1~1 2   ! Matrix Market
          """)
  void whatIsAmbiguousOrWrongIsRefused(String table, String message) {
    assertThatThrownBy(() -> parse("t", text(table))).hasMessageContaining(message);
  }

  @Test
  void namesThatLookAlikeDrawAWarning() {
    List<String> warnings = new ArrayList<>();

    parse("t", text("dock,hall~hall,door~door,Dock."), warnings::add);

    assertThat(warnings).containsExactly("t: 'dock' and 'Dock.' are taken as two nodes.");
  }

  @Test
  void aLinePastTheLimitIsRefused() {
    assertThatThrownBy(() -> parse("t", "a,b\n" + "b,".repeat(60_000)))
        .hasMessageContaining("line 2: expected one edge a line");
  }
}
