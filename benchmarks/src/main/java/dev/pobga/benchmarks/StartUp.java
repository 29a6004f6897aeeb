package dev.pobga.benchmarks;

import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** How long users wait for a small replay, and for the demo's first decision. */
final class StartUp {
  private static final List<String> AS_THE_DEMO =
      List.of("-XX:TieredStopAtLevel=1", "-XX:+UseParallelGC");

  private StartUp() {}

  /** A baseline: the same embedded broker, and one record through Streams and out again. */
  static final class Bare {
    private Bare() {}

    public static void main(String[] args) {
      try (Live live = new Live()) {
        Cluster cluster = live.newCluster().withDefault("commit.interval.ms", "10");
        Topics topics = cluster.topics();
        String in = topics.feedback(FeedbackKind.OBSERVATIONS);
        try (Admin admin = cluster.admin()) {
          cluster.await(
              admin
                  .createTopics(
                      Stream.of(in, topics.decisions())
                          .map(name -> new NewTopic(name, 1, (short) 1))
                          .toList())
                  .all());
        }
        try (Baseline unused = Baseline.forwarding(cluster, live.directory());
            KafkaProducer<byte[], byte[]> producer = cluster.producer();
            KafkaConsumer<byte[], byte[]> consumer = cluster.consumer()) {
          ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(in, new byte[1]);
          record.headers().add(Latency.LAST, null);
          cluster.await(producer.send(record));
          consumer.assign(List.of(new TopicPartition(topics.decisions(), 0)));
          Backlog.spin(() -> !consumer.poll(Duration.ofMillis(20)).isEmpty());
          System.out.println("through");
        }
      }
    }
  }

  static void run(Effort effort) {
    List<String> replay = Program.pobga("replay", "examples/steady.yaml", "examples/steady.csv");
    long kafkaClasses =
        Program.output(replay, "-Xlog:class+load")
            .lines()
            .filter(line -> line.matches(".*] (org\\.apache\\.)?kafka\\..*"))
            .count();
    List<Spread> small =
        Spread.inTurns(
            1,
            effort.repeats(),
            List.of(
                () -> Program.seconds(replay),
                () -> Program.seconds(Program.pobga("--help")),
                () -> Program.seconds(() -> Program.output(replay, "-Xshare:auto"))));
    List<Spread> demo =
        Spread.inTurns(
            0,
            effort.size(2, 5),
            List.of(
                () -> secondsUntil(Program.pobga("demo", "--blocks", 1, "--port", 0), " +1 .*"),
                () -> secondsUntil(Program.of(Bare.class, AS_THE_DEMO), "through")));
    Benchmarks.header("Work", "Seconds", "Baseline", "Its seconds", "Ratio");
    Benchmarks.row(
        "a small replay, loading " + kafkaClasses + " Kafka classes",
        small.get(0),
        "--help",
        small.get(1),
        small.get(0).over(small.get(1)));
    Benchmarks.row(
        "a small replay",
        small.get(0),
        "the same without its class-data archive",
        small.get(2),
        small.get(0).over(small.get(2)));
    Benchmarks.row(
        "the demo's first decision",
        demo.get(0),
        "a bare broker and Streams",
        demo.get(1),
        demo.get(0).over(demo.get(1)));
  }

  private static double secondsUntil(List<String> command, String line) {
    Process process = Program.start(command, "");
    double seconds = Program.seconds(() -> Program.awaitLine(process, line));
    process.onExit().join();
    return seconds;
  }
}
