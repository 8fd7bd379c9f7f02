package dispersion.broker;

import dispersion.RunFailedException;
import dispersion.mqtt.Endpoint;
import java.net.BindException;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyAcceptor;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.ActiveMQServers;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;

/** Apache Artemis in this process, speaking only MQTT and writing no files. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String ACCEPTOR = "mqtt";

  private final ActiveMQServer server;
  private final int port;

  private EmbeddedBroker(ActiveMQServer server, int port) {
    this.server = server;
    this.port = port;
  }

  /** Starts a broker on a loopback port; on a free one if {@code port} is 0. */
  public static EmbeddedBroker onLoopback(int port) {
    try {
      ActiveMQServer server = ActiveMQServers.newActiveMQServer(configuration(port), false);
      server.start();
      NettyAcceptor acceptor = (NettyAcceptor) server.getRemotingService().getAcceptor(ACCEPTOR);
      if (!server.isActive() || acceptor == null || !acceptor.isStarted()) {
        server.stop();
        throw new BindException("the port is in use, or not open to this user");
      }
      return new EmbeddedBroker(server, acceptor.getActualPort());
    } catch (Exception e) {
      throw new RunFailedException(
          "The embedded broker cannot listen on port %d: %s. Choose another with --listen."
              .formatted(port, e.getMessage()),
          e);
    }
  }

  private static Configuration configuration(int port) throws Exception {
    // Node topics come and go as robots move. Deleting their addresses would race with that.
    AddressSettings addresses =
        new AddressSettings()
            .setAutoDeleteAddresses(false)
            .setDeadLetterAddress(SimpleString.of(""))
            .setExpiryAddress(SimpleString.of(""));
    return new ConfigurationImpl()
        .setPersistenceEnabled(false)
        .setJMXManagementEnabled(false)
        .setSecurityEnabled(false)
        .setJournalType(JournalType.NIO)
        .addAddressSetting("#", addresses)
        .addAcceptorConfiguration(
            ACCEPTOR, "tcp://127.0.0.1:" + port + "?protocols=MQTT;useEpoll=false;useKQueue=false");
  }

  public int port() {
    return port;
  }

  public Endpoint endpoint() {
    return Endpoint.parse("tcp://127.0.0.1:" + port);
  }

  @Override
  public void close() {
    try {
      server.stop();
    } catch (Exception e) {
      throw new IllegalStateException("The embedded broker did not stop.", e);
    }
  }
}
