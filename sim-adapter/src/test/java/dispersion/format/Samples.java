package dispersion.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dispersion.track.Track;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** One track in every format: a triangle of Café, Hall B and 倉庫, with the positions of a floor. */
final class Samples {
  static final String EDGES = "Café:0 -- Hall B:0; Café:1 -- 倉庫:1; Hall B:1 -- 倉庫:0";

  static final Map<String, String> BY_FILE_NAME =
      new TreeMap<>(
          Map.of(
              "t.dot",
                  """
                  // A triangle.
                  graph { Café [pos="0,0"] "Hall B" [pos="2,0!"] 倉庫 [pos="0,2"]
                    Café -- "Hall B" -- 倉庫 -- Café }
                  """,
              "t.csv",
                  """
                  source,target,metres
                  Café,Hall B,2
                  Hall B,倉庫,2.8
                  倉庫,Café,2
                  """,
              "t.graphml",
                  """
                  <?xml version="1.0" encoding="UTF-8"?>
                  <graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
                    <key id="d0" for="node" attr.name="label"/><key id="d1" for="node" attr.name="x"/><key id="d2" for="node" attr.name="y"/>
                    <graph edgedefault="undirected">
                      <node id="n0"><data key="d0">Café</data><data key="d1">0</data><data key="d2">0</data></node>
                      <edge source="n0" target="n1"/>
                      <node id="box"><graph edgedefault="undirected">
                        <node id="n1"><data key="d9"><y:ShapeNode><y:Geometry x="1" y="-1" width="2" height="2"/>
                          <y:NodeLabel>Hall
                            B<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>
                      </graph></node>
                      <node id="倉庫"><data key="d1">0</data><data key="d2">2</data></node>
                      <edge source="n1" target="倉庫"/><edge source="倉庫" target="n0"/>
                    </graph>
                  </graphml>
                  """,
              "t.gml",
                  """
                  Creator "a test"
                  graph [
                    node [ id 0 label "Caf&#233;" graphics [ x 0 y 0 ] ]
                    node [ id "b" label "Hall B" x 2.0 y 0 ]
                    node [ id 2 label "倉庫" Longitude 0 Latitude 2 ]
                    edge [ source 0 target "b" ] edge [ source "b" target 2 ] edge [ source 2 target 0 ]
                  ]
                  """,
              "t.json",
                  """
                  {"directed": false, "graph": {}, "nodes": [
                    {"id": "Café", "pos": [0, 0]}, {"id": "Hall B", "x": 2, "y": 0}, {"id": "倉庫", "pos": [0, 2.0]}],
                   "links": [{"source": "Café", "target": "Hall B"}, {"source": "Hall B", "target": "倉庫"}, {"source": "倉庫", "target": "Café"}]}
                  """,
              "t.lif",
                  """
                  {"layouts": [
                    {"nodes": [{"nodeId": "Café", "nodePosition": {"x": 0, "y": 0}}, {"nodeId": "Hall B", "nodePosition": {"x": 2, "y": 0}}],
                     "edges": [{"startNodeId": "Café", "endNodeId": "Hall B"}, {"startNodeId": "Hall B", "endNodeId": "倉庫"}]},
                    {"nodes": [{"nodeId": "倉庫", "nodePosition": {"x": 0, "y": 2}}],
                     "edges": [{"startNodeId": "倉庫", "endNodeId": "Café"}, {"startNodeId": "Hall B", "endNodeId": "Café"}]}]}
                  """));

  static final String MAP = "type octile\nheight 2\nwidth 3\nmap\n.@.\n..G\n";

  private Samples() {}

  static Track parse(String name, String text, Consumer<String> warnings) {
    return Tracks.parse(name, text.getBytes(UTF_8), Hints.NONE, warnings);
  }

  static Track parse(String name, String text) {
    return parse(name, text, warning -> {});
  }
}
