package dispersion.mqtt;

import static java.util.Objects.requireNonNull;

import dispersion.link.Bus;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;

/** Who listens to what on one connection. Robots that share it share a filter's subscription. */
final class Subscriptions {
  private static final class Subscription {
    final Set<Bus.Listener> listeners = new LinkedHashSet<>();
    final List<Runnable> waiting = new ArrayList<>();
    boolean granted;
  }

  private final Map<String, Subscription> byFilter = new LinkedHashMap<>();
  private final Set<String> wildcards = new LinkedHashSet<>();

  /** Returns whether the filter is new, so that the broker must be asked for it. */
  boolean add(String filter, Bus.Listener listener, Runnable granted, Executor later) {
    boolean isNew = !byFilter.containsKey(filter);
    Subscription subscription = byFilter.computeIfAbsent(filter, unused -> new Subscription());
    subscription.listeners.add(listener);
    if (filter.contains("+")) {
      wildcards.add(filter);
    }
    if (subscription.granted) {
      later.execute(granted);
    } else {
      subscription.waiting.add(granted);
    }
    return isNew;
  }

  /** Returns whether that was the filter's last listener. */
  boolean remove(String filter, Bus.Listener listener) {
    Subscription subscription = byFilter.get(filter);
    if (subscription == null
        || !subscription.listeners.remove(listener)
        || !subscription.listeners.isEmpty()) {
      return false;
    }
    byFilter.remove(filter);
    wildcards.remove(filter);
    return true;
  }

  /** Returns what to run when the broker grants the filter, as it is subscribed to now. */
  Runnable grant(String filter) {
    Subscription subscription = requireNonNull(byFilter.get(filter));
    return () -> {
      subscription.granted = true;
      List<Runnable> waiting = List.copyOf(subscription.waiting);
      subscription.waiting.clear();
      waiting.forEach(Runnable::run);
    };
  }

  List<String> filters() {
    return List.copyOf(byFilter.keySet());
  }

  void deliver(String topic, byte[] payload) {
    Subscription subscription = byFilter.get(topic);
    if (subscription == null) {
      subscription =
          wildcards.stream()
              .filter(filter -> matches(filter, topic))
              .findFirst()
              .map(byFilter::get)
              .orElse(null);
    }
    if (subscription != null) {
      // A copy, as a listener may unsubscribe while it is being told.
      List.copyOf(subscription.listeners).forEach(listener -> listener.received(topic, payload));
    }
  }

  /** Matches "+" levels. Paho's own matcher validates both strings anew on every call. */
  private static boolean matches(String filter, String topic) {
    int at = 0;
    for (int i = 0; i < filter.length(); i++) {
      if (filter.charAt(i) == '+') {
        int slash = topic.indexOf('/', at);
        at = slash < 0 ? topic.length() : slash;
      } else if (at == topic.length() || filter.charAt(i) != topic.charAt(at++)) {
        return false;
      }
    }
    return at == topic.length();
  }
}
