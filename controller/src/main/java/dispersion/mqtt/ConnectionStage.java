package dispersion.mqtt;

/** How far a connection has come. The same failure means something else at each stage. */
enum ConnectionStage {
  /** Looking up the host, and connecting to its port. */
  TCP,
  TLS,
  WEBSOCKET,
  /** Asking the broker to let the client in. */
  MQTT,
  ESTABLISHED
}
