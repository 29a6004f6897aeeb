package dev.pobga.cli;

import dev.pobga.schemas.internal.kafka.BrokerUnavailable;
import dev.pobga.schemas.internal.kafka.Cluster;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;

/** Lets the service start before its cluster, as it does where both are started at once. */
final class BrokerWait {
  /** Short, so that the wait is soon reported and a signal soon ends it. */
  private static final int TRY_MS = 2000;

  private BrokerWait() {}

  /**
   * Runs the start once a broker answers, and again if the brokers are lost during it.
   *
   * @param whileWaiting is told why each try failed, and may throw to end the wait
   */
  static <T> T then(Cluster cluster, Consumer<String> whileWaiting, Supplier<T> start) {
    if (cluster.servers().isEmpty()) {
      return start.get();
    }
    while (true) {
      try {
        awaitAnswer(cluster, whileWaiting);
        return start.get();
      } catch (BrokerUnavailable e) {
        whileWaiting.accept(silence(cluster));
      } catch (KafkaException e) {
        if (!isUnknownName(e)) {
          throw e;
        }
        // A container's name is known only once it runs.
        whileWaiting.accept("no host of " + cluster.servers() + " is known by that name");
        StopSignal.sleepUntil(System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(TRY_MS));
      }
    }
  }

  /** One client serves all the tries, since a slow login may outlast one. */
  private static void awaitAnswer(Cluster cluster, Consumer<String> whileWaiting) {
    try (Admin admin = cluster.admin()) {
      while (true) {
        try {
          cluster.await(
              admin.describeCluster(new DescribeClusterOptions().timeoutMs(TRY_MS)).nodes());
          return;
        } catch (BrokerUnavailable e) {
          whileWaiting.accept(silence(cluster));
        }
      }
    }
  }

  private static String silence(Cluster cluster) {
    return "no Kafka broker answers at "
        + cluster.servers()
        + " (if one is running, check --command-config)";
  }

  private static boolean isUnknownName(KafkaException error) {
    return error.getCause() instanceof ConfigException cause
        && String.valueOf(cause.getMessage()).startsWith("No resolvable bootstrap urls");
  }
}
