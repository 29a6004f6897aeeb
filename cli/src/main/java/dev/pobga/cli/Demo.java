package dev.pobga.cli;

import dev.pobga.client.Decision;
import dev.pobga.client.PobgaClient;
import java.io.PrintWriter;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A closed loop: take the service's decisions, let a world answer them, and print what happens. */
interface Demo {
  /** How long an endless demo leaves a plan on the dashboard, for a person to read it. */
  Duration READING_TIME = Duration.ofSeconds(15);

  /** A decision's amounts, in the order of its items. */
  static double[] planOf(Decision decision) {
    return decision.amounts().values().stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Prints what the world is. */
  void introduce();

  /** Plays until the blocks run out, if they are given, or {@code check} throws. */
  void play(PobgaClient client, @Nullable Long blocks, Runnable check);

  /** How many blocks have been played. */
  long played();

  void printScore(PrintWriter out);

  String scoreAsJson();
}
