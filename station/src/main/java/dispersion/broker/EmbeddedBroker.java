package dispersion.broker;

import dispersion.BadInputException;
import dispersion.RunFailedException;
import dispersion.mqtt.Credentials;
import dispersion.mqtt.Endpoint;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.api.core.TransportConfiguration;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.protocol.mqtt.MQTTStateManager;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyAcceptor;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyAcceptorFactory;
import org.apache.activemq.artemis.core.remoting.impl.netty.TransportConstants;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.server.impl.ActiveMQServerImpl;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.jspecify.annotations.Nullable;

/** Apache Artemis in this process, speaking only MQTT and writing no files. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String ACCEPTOR = "mqtt";
  private static final long DRAIN_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final BrokerScheduler scheduler;
  private final ActiveMQServer server;
  private final int port;
  private final Endpoint endpoint;

  /**
   * Starts a broker; on a free port if the address has port 0. With the station's credentials it
   * speaks only TLS and enforces {@link Access}. Without, it listens only on loopback.
   *
   * <p>It follows the revocations in the file that the credentials came from. {@code notices} hears
   * of them on a thread of its own, for which the broker never waits.
   */
  public EmbeddedBroker(
      InetSocketAddress address, @Nullable Credentials station, Consumer<String> notices) {
    if (address.isUnresolved()) {
      throw new BadInputException(
          "The host '%s' is unknown. Choose another with --listen."
              .formatted(address.getHostString()));
    }
    if (station == null && !address.getAddress().isLoopbackAddress()) {
      throw new BadInputException(
          "The embedded broker listens beyond loopback only with --credentials, or anyone could"
              + " move the robots. See 'dispersion provision'.");
    }
    Configuration configuration = configuration(address, station);
    scheduler = new BrokerScheduler(notices);
    BrokerAccessControl access =
        station == null ? null : new BrokerAccessControl(station, scheduler::notice);
    server = new ActiveMQServerImpl(configuration, access);
    server.registerBrokerPlugin(new AnswerAddresses(server));
    port = start(address);
    cleanUpAfterClients();
    if (access != null) {
      scheduler.repeat(() -> access.enforceRevocations(server.getRemotingService()));
    }
    String host = address.getAddress().isAnyLocalAddress() ? "127.0.0.1" : address.getHostString();
    endpoint = Endpoint.parse((host.contains(":") ? "[" + host + "]" : host) + ":" + port, station);
  }

  /** With no notices. */
  public EmbeddedBroker(InetSocketAddress address, @Nullable Credentials station) {
    this(address, station, notice -> {});
  }

  /** On a free loopback port. */
  public EmbeddedBroker(@Nullable Credentials station) {
    this(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), station);
  }

  private int start(InetSocketAddress address) {
    try {
      server.start();
      NettyAcceptor acceptor = (NettyAcceptor) server.getRemotingService().getAcceptor(ACCEPTOR);
      if (!server.isActive() || acceptor == null || !acceptor.isStarted()) {
        server.stop();
        throw new BindException("the port is in use, or not open to this user");
      }
      return acceptor.getActualPort();
    } catch (Exception e) {
      throw new RunFailedException(
          "The embedded broker cannot listen on port %d: %s. Choose another with --listen, or name the broker that is there with --broker."
              .formatted(address.getPort(), e.getMessage()),
          e);
    }
  }

  private void cleanUpAfterClients() {
    try {
      MQTTStateManager clients = MQTTStateManager.getInstance(server);
      server.getRemotingService().addOutgoingInterceptor(new UnpooledWills(clients));
      SessionSweeper sweeper = new SessionSweeper(server, clients);
      server.registerBrokerPlugin(sweeper);
      scheduler.repeat(sweeper::sweep);
    } catch (Exception e) {
      close();
      throw new IllegalStateException("This is not the Artemis that Dispersion was built for.", e);
    }
  }

  private static Configuration configuration(
      InetSocketAddress address, @Nullable Credentials station) {
    Map<String, Object> acceptor = new HashMap<>();
    acceptor.put(TransportConstants.HOST_PROP_NAME, address.getAddress().getHostAddress());
    acceptor.put(TransportConstants.PORT_PROP_NAME, address.getPort());
    acceptor.put(TransportConstants.PROTOCOLS_PROP_NAME, "MQTT");
    acceptor.put(TransportConstants.USE_EPOLL_PROP_NAME, false);
    acceptor.put(TransportConstants.USE_KQUEUE_PROP_NAME, false);
    if (station != null) {
      acceptor.put(TransportConstants.SSL_ENABLED_PROP_NAME, true);
      acceptor.put(TransportConstants.NEED_CLIENT_AUTH_PROP_NAME, true);
      acceptor.put(TransportConstants.SSL_CONTEXT_PROP_NAME, station.server());
    }
    // Deleting addresses on a timer would race with moving robots. See AnswerAddresses.
    AddressSettings addresses =
        new AddressSettings()
            .setAutoDeleteAddresses(false)
            .setDeadLetterAddress(SimpleString.of(""))
            .setExpiryAddress(SimpleString.of(""));
    return new ConfigurationImpl()
        .setPersistenceEnabled(false)
        .setJMXManagementEnabled(false)
        .setSecurityEnabled(station != null)
        // A revoked certificate and its successor have one name, so no verdict may be kept by name.
        .setAuthenticationCacheSize(0)
        // This cache goes by the user name, which a client is free to choose.
        .setAuthorizationCacheSize(0)
        // Or a record would stay of each client that never subscribed.
        .setMqttSubscriptionPersistenceEnabled(false)
        .setJournalType(JournalType.NIO)
        .addAddressSetting("#", addresses)
        .addAcceptorConfiguration(
            new TransportConfiguration(NettyAcceptorFactory.class.getName(), acceptor, ACCEPTOR));
  }

  public int port() {
    return port;
  }

  /** For the station's own connections. */
  public Endpoint endpoint() {
    return endpoint;
  }

  ActiveMQServer server() {
    return server;
  }

  @Override
  public void close() {
    scheduler.close();
    // The last beacon tells robots that the run is over, and may still be on its way to them.
    long deadline = System.nanoTime() + DRAIN_NANOS;
    while (server.getTotalMessageCount() > 0 && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(DRAIN_NANOS / 100);
    }
    try {
      server.stop();
    } catch (Exception e) {
      throw new IllegalStateException("The embedded broker did not stop.", e);
    }
  }
}
