package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pobga.core.RewardModel;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an operator sees of a plug-in that throws, and of one that hangs. */
@Tag("slow")
class PlugInSlowIT {
  /** A model that throws on an observation of 1, and hangs on one of 2. */
  public static final class Faulty implements RewardModel.Kind, RewardModel {
    /** Runs the program with the services of the directory that the first argument names. */
    public static void main(String[] args) throws IOException {
      Thread.currentThread()
          .setContextClassLoader(new URLClassLoader(new URL[] {Path.of(args[0]).toUri().toURL()}));
      Main.main(Arrays.copyOfRange(args, 1, args.length));
    }

    @Override
    public String name() {
      return "faulty";
    }

    @Override
    public RewardModel create(List<String> items, Map<String, Object> options) {
      return this;
    }

    @Override
    public double reward(double[] plan, double[] observation) {
      return 0;
    }

    @Override
    public void gradient(double[] plan, double[] observation, double[] out) {
      while (observation[0] == 2) {
        LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
      }
      throw new IllegalStateException("no licence");
    }
  }

  @TempDir Path directory;

  @Test
  void aFailureIsShownAndAStallFailsReadiness() throws Exception {
    Path services = Files.createDirectories(directory.resolve("META-INF/services"));
    Files.writeString(services.resolve(RewardModel.Kind.class.getName()), Faulty.class.getName());
    try (Child serve =
        Child.of(
            Faulty.class,
            directory,
            directory,
            "serve",
            "--port",
            0,
            "--broker-port",
            0,
            "--data-dir",
            directory.resolve("data"),
            "--partitions",
            1)) {
      Api api = new Api(serve.awaitApi());
      for (String learner : List.of("throws", "hangs")) {
        api.put(learner, "{items: [a, b], set: {total: 1}, reward: {model: faulty}}");
      }
      api.call("POST", Api.of("throws") + "/observations", "{'values': [1, 0]}").expect(202);
      await()
          .atMost(Duration.ofSeconds(30))
          .untilAsserted(
              () ->
                  assertThat(api.get("metrics").body())
                      .contains("pobga_learners_set_aside 1.0", "pobga_lag_records 1.0"));
      assertThat(api.get(Api.of("throws")).body()).contains("set aside", "no licence");
      assertThat(Run.ok("show", "throws", "--bootstrap-servers", serve.awaitReady()).out())
          .contains("is set aside", "no licence");
      assertThat(api.get("health/ready").status()).isEqualTo(200);

      api.call("POST", Api.of("hangs") + "/observations", "{'values': [2, 0]}").expect(202);
      await().atMost(Duration.ofSeconds(40)).until(() -> api.get("health/ready").status() == 503);
      long asked = System.nanoTime();
      serve.stop();
      System.out.printf(
          "SIGTERM with a stuck thread: %,d ms%n", (System.nanoTime() - asked) / 1_000_000);
    }
  }
}
