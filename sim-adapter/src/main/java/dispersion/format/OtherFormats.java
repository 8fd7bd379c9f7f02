package dispersion.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dispersion.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Knows files that are no tracks, or tracks in formats that are not read, and refuses them by name.
 */
final class OtherFormats {
  private static final int OPENING_CHARS = 8_000;
  private static final String CONVERT = " Save the graph as GraphML, DOT or a list of edges.";

  private record Signature(Pattern pattern, String verdict) {}

  /** These are matched against a file's first bytes, each taken as one character. */
  private static final List<Signature> BINARY =
      List.of(
          signature(
              "PK\\x03\\x04|\\xd0\\xcf\\x11\\xe0",
              "This is a workbook or an archive. Save the sheet as CSV."),
          noGraph(
              "\\x89PNG|\\xff\\xd8\\xff|GIF8[79]a|II\\*\\x00|MM\\x00\\*|BM....\\x00{4}|RIFF....WEBP",
              "an image"),
          noGraph(
              "P[1-6]\\r?\\n(#[^\\n]*+\\n)*+\\d++\\s++\\d++\\s|P[56] \\d++ \\d++ 255\\s",
              "an image, perhaps a ROS map's"),
          noGraph("%PDF-", "a PDF document"),
          noGraph("#ROSBAG|\\x89MCAP", "a ROS recording"),
          signature(
              "DISPLOG[\\x01-\\x08]",
              "This is the log of a run, not a track. Open it with 'replay' or 'run --resume'."),
          signature("\\x93NUMPY", "This is numpy's binary format. Save the array with savetxt."),
          notRead(
              "MATLAB \\d|\\x89HDF|SQLite format|PAR1\\x15|\\x80[\\x02-\\x05]",
              "a program's binary data"),
          signature(
              "BZh\\d1AY|\\xfd7zXZ|\\(\\xb5/\\xfd|7z\\xbc\\xaf",
              "This is compressed, and not with gzip. Unpack it first."));

  /**
   * These are looked for at the start of any of a text's first lines, unless they begin with \\A.
   */
  private static final List<Signature> TEXT =
      List.of(
          notRead("%%MatrixMarket", "a Matrix Market file"),
          notRead("\\*(vertices\\s++\\d|network\\s)", "a Pajek file"),
          notRead(
              "p\\h++(edges?|col|sp|max|min|asn|mat|cnf|tw|td|ds)\\h++\\d++\\h++\\d",
              "a DIMACS file"),
          notRead(
              "(graph|flowchart)\\h++(TB|TD|BT|LR|RL)\\h*+(;|$)(?!\\s*+\\{)|```mermaid|stateDiagram",
              "a Mermaid diagram"),
          notRead("@start(uml|dot|mindmap)", "a PlantUML diagram"),
          notRead("\\A>>(di)?(graph|sparse)6<<", "graph6"),
          notRead("nodedef>", "a GDF file"),
          notRead("\\Adl\\s++n[rcm]?\\h*+=", "a UCINET DL file"),
          notRead("\\*(node|tie) (data|properties)", "a VNA file"),
          notRead("LEDA\\.GRAPH", "a LEDA file"),
          notRead("\\(tlp\\s", "a Tulip file"),
          notRead("33D32945\\s|SECTION\\h++Graph\\s++Nodes", "an STP file"),
          notRead("(NODE_COORD|EDGE_WEIGHT|EDGE_DATA)_(SECTION|TYPE|FORMAT)", "a TSPLIB file"),
          notRead("<NUMBER OF (ZONES|NODES)>", "a TNTP file"),
          notRead("@prefix\\h|<\\w++:[^>\\s]*+>\\h++<\\w++:[^>\\s]*+>\\h++\\S", "RDF"),
          noGraph("\\Aversion\\h++[\\d.]++\\n\\d++\\s++\\S+\\.map\\s", "a MovingAI scenario"),
          noGraph("\\A\\h*+(999\\n.*+\\n\\h*+)?0\\nSECTION$", "a DXF drawing"),
          noGraph(
              "\\A(ply\\n"
                  + "format|OFF\\n"
                  + "\\d|solid\\b.*+\\s++facet)|FIELDS x y|(v(\\h++-?\\d++\\.\\d++){3}\\n"
                  + "){3}",
              "a 3D model"),
          noGraph("\\A#!\\h?/", "a script"),
          noGraph("-----BEGIN [A-Z ]++-----", "a key or a certificate"),
          signature(
              "\\Aversion https://git-lfs",
              "This only points to a file in Git LFS. Fetch that with 'git lfs pull'."));

  private static final Map<String, String> XML_ROOTS =
      Map.of(
          "mxfile", "a draw.io diagram",
          "mxGraphModel", "a draw.io diagram",
          "gexf", "a GEXF file",
          "svg", "an SVG drawing",
          "osm", "an OpenStreetMap extract",
          "html", "a web page",
          "robot", "a URDF model",
          "sdf", "a Gazebo world",
          "net", "a SUMO network");

  private static final int GRAPH6_BIAS = 63;
  private static final int GRAPH6_BITS = 6;

  private OtherFormats() {}

  private static Signature signature(String pattern, String verdict) {
    return new Signature(Pattern.compile("(?m)^(?:" + pattern + ")"), verdict);
  }

  private static Signature noGraph(String pattern, String what) {
    return signature(pattern, "This is %s, not a graph.".formatted(what));
  }

  private static Signature notRead(String pattern, String what) {
    return signature("(?i:" + pattern + ")", notRead(what));
  }

  static String notRead(String what) {
    return "This is %s, which is not read.%s".formatted(what, CONVERT);
  }

  static void refuseBinary(byte[] bytes) {
    String opening = new String(bytes, 0, Math.min(bytes.length, OPENING_CHARS), ISO_8859_1);
    for (Signature signature : BINARY) {
      if (signature.pattern().matcher(opening).lookingAt()) {
        throw new BadInputException(signature.verdict());
      }
    }
  }

  /** For a text that opens like none of the formats that are read. */
  static void refuseText(String text) {
    String opening = text.substring(0, Math.min(text.length(), OPENING_CHARS)).strip();
    for (Signature signature : TEXT) {
      if (signature.pattern().matcher(opening).find()) {
        throw new BadInputException(signature.verdict());
      }
    }
    if (!opening.isEmpty() && opening.lines().limit(3).allMatch(OtherFormats::isGraph6)) {
      throw new BadInputException(notRead("graph6 or sparse6"));
    }
  }

  /** Its first character gives the number of nodes, and that gives its length. */
  private static boolean isGraph6(String line) {
    if (!line.matches("[:&]?[?-~]++")) {
      return false;
    }
    int nodes = line.charAt(0) - GRAPH6_BIAS;
    int pairs = nodes * (nodes - 1) / 2;
    return nodes < 0
        || nodes == GRAPH6_BIAS
        || line.length() == 1 + (pairs + GRAPH6_BITS - 1) / GRAPH6_BITS;
  }

  static BadInputException xml(String root) {
    String kind = XML_ROOTS.get(root);
    return new BadInputException(
        "This is XML with the root '%s'%s. Of XML, only GraphML and openTCS's plant models are read."
            .formatted(root, kind == null ? "" : ", which is " + kind));
  }
}
