package dispersion.broker;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import javax.net.ssl.SSLContext;
import org.apache.activemq.artemis.core.remoting.impl.netty.TransportConstants;
import org.apache.activemq.artemis.spi.core.remoting.ssl.SSLContextConfig;
import org.apache.activemq.artemis.spi.core.remoting.ssl.SSLContextFactory;

/** Hands Artemis the TLS context in its acceptor's settings, so that no key goes through a file. */
public final class GivenSslContext implements SSLContextFactory {
  private static final int ABOVE_THE_BUILT_IN_ONES = 100;

  @Override
  public SSLContext getSSLContext(SSLContextConfig config, Map<String, Object> settings) {
    return (SSLContext) requireNonNull(settings.get(TransportConstants.SSL_CONTEXT_PROP_NAME));
  }

  @Override
  public int getPriority() {
    return ABOVE_THE_BUILT_IN_ONES;
  }
}
