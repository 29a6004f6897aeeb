package dev.pobga.benchmarks;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.schemas.internal.kafka.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * From a block's last event being sent to its decision at a read_committed consumer. Full load is a
 * backlog's rate.
 */
final class Latency implements AutoCloseable {
  /**
   * Marks a block's last event. The baseline forwards only these, so it writes no more than pobga.
   */
  static final String LAST = "last";

  private static final int LEARNERS = Throughput.LEARNERS;

  private static final int WARM_UPS = 3;

  private final Cluster cluster;
  private final Traffic traffic = new Traffic(LEARNERS, Traffic.Form.ARRAYS);
  private final KafkaProducer<byte[], byte[]> producer;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final long[] sent = new long[LEARNERS];
  private final List<Queue<Long>> waiting =
      Stream.<Queue<Long>>generate(ConcurrentLinkedQueue::new).limit(LEARNERS).toList();
  private final AtomicLong unanswered = new AtomicLong();
  private Spread medians = new Spread();

  /** Every learner's block must be empty. */
  private Latency(Cluster cluster) {
    this.cluster = cluster;
    producer = cluster.withDefault("batch.size", "131072").producer();
    consumer = cluster.consumer();
    Map<TopicPartition, Long> ends = new Deployment(cluster).ends(cluster.topics().decisions());
    consumer.assign(ends.keySet());
    ends.forEach(consumer::seek);
    // Otherwise all the blocks would end together.
    for (int learner = 0; learner < LEARNERS; learner++) {
      for (int n = 0; n < learner % Traffic.BLOCK; n++) {
        send(learner);
      }
    }
  }

  static void run(Effort effort) {
    try (Live live = new Live();
        ServiceRuntime runtime = live.serve()) {
      Traffic traffic = new Traffic(LEARNERS, Traffic.Form.ARRAYS);
      traffic.apply(runtime.cluster(), Traffic.DEMAND);
      double full;
      try (Backlog backlog = new Backlog(runtime.cluster(), traffic)) {
        full =
            Spread.inTurns(
                    effort.size(1, 4),
                    effort.size(1, 3),
                    List.of(() -> backlog.eventsASecond(1_000_000)))
                .get(0)
                .median();
      }
      Cluster other = live.withTopics();
      try (Baseline unused = Baseline.forwarding(other, live.directory());
          Latency forward = new Latency(other);
          Latency pobga = new Latency(runtime.cluster())) {
        Benchmarks.header(
            "Load",
            "Events a second",
            "Median, ms",
            "p99, ms",
            "Forwarding's p99, ms",
            "Ratio",
            "Changelog bytes an event");
        pobga.compare("half", full / 2, forward, effort);
        if (!effort.quick()) {
          pobga.compare("a quarter", full / 4, forward, effort);
        }
      }
    }
  }

  private void compare(String load, double rate, Latency forward, Effort effort) {
    long events = (long) (rate * effort.size(2, 4));
    medians = new Spread();
    long logged = Live.changelogBytes(cluster);
    List<Spread> tails =
        Spread.inTurns(
            WARM_UPS,
            effort.repeats(),
            List.of(() -> p99(rate, events), () -> forward.p99(rate, events)));
    logged = Live.changelogBytes(cluster) - logged;
    Benchmarks.row(
        load,
        Math.round(rate),
        Math.round(medians.median()),
        tails.get(0),
        tails.get(1),
        tails.get(0).over(tails.get(1)),
        logged / events / (WARM_UPS + effort.repeats()));
  }

  private double p99(double rate, long events) {
    CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> sendSteadily(rate, events));
    List<Double> millis = new ArrayList<>();
    Backlog.spin(
        () -> {
          for (ConsumerRecord<byte[], byte[]> decision : consumer.poll(Duration.ofMillis(20))) {
            millis.add(
                (System.nanoTime() - waiting.get(Traffic.numberOf(decision.key())).remove()) / 1e6);
            unanswered.decrementAndGet();
          }
          return sending.isDone() && unanswered.get() == 0;
        });
    sending.join();
    Collections.sort(millis);
    medians.add(millis.get(millis.size() / 2));
    return millis.get(millis.size() * 99 / 100);
  }

  private void sendSteadily(double rate, long events) {
    long started = System.nanoTime();
    for (long n = 0; n < events; n++) {
      if (n % 100 == 0) {
        LockSupport.parkNanos(started + (long) (1e9 * (double) n / rate) - System.nanoTime());
      }
      send((int) (n % LEARNERS));
    }
  }

  private void send(int learner) {
    ProducerRecord<byte[], byte[]> record =
        traffic.next(cluster.topics().feedback(FeedbackKind.OBSERVATIONS), learner);
    if (++sent[learner] % Traffic.BLOCK == 0) {
      record.headers().add(LAST, null);
      unanswered.incrementAndGet();
      waiting.get(learner).add(System.nanoTime());
    }
    Future<?> unused = producer.send(record);
  }

  @Override
  public void close() {
    producer.close();
    consumer.close();
  }
}
