package dev.pobga.replay.internal.evaluation;

import static dev.pobga.spec.internal.CsvText.asText;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.ScheduledRound;
import dev.pobga.replay.internal.PlanSink;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes plans as CSV, at full precision. */
final class PlansFile implements AutoCloseable {
  /** The most cells that a learner holds back before it waits for the earlier ones. */
  private static final int MAX_HELD_CELLS = 50_000;

  private final CsvWriter out;
  private final boolean byLearner;
  private final boolean withTime;
  private final Items items;
  private final @Nullable Items agents;

  /**
   * Opens a file for learners whose items are all among the spec's.
   *
   * @param byLearner whether each row names its learner
   */
  PlansFile(Path file, Spec spec, boolean byLearner) {
    this.byLearner = byLearner;
    try {
      out =
          CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(Files.newBufferedWriter(file));
    } catch (IOException e) {
      throw new InvalidInputException(
          file
              + ": cannot write the plans there. Give a file in a folder that exists and can be"
              + " written.",
          e);
    }
    List<String> header = new ArrayList<>(byLearner ? List.of("learner") : List.of());
    header.addAll(List.of("block", "rounds"));
    withTime = spec.forecast() != null;
    if (withTime) {
      header.add("time");
    }
    items = spec.items();
    agents = spec.network() == null ? null : spec.network().graph().agents();
    if (agents != null) {
      header.add("agent");
    }
    items.names().forEach(name -> header.add(asText(name)));
    out.writeRecord(header);
  }

  @Override
  public void close() {
    try {
      out.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** One learner's rows. An item that it lacks is blank. */
  final class Part implements PlanSink {
    private final String learner;
    private final @Nullable Calendar calendar;
    private String time = "";
    private final int[] positions;
    private final Runnable awaitEarlier;
    private final List<List<String>> held = new ArrayList<>();

    /** {@code awaitEarlier} returns once every earlier learner's part has been flushed. */
    Part(Spec spec, Runnable awaitEarlier) {
      learner = asText(spec.learner());
      calendar = spec.algorithm().every();
      positions = items.positionsIn(spec.items());
      this.awaitEarlier = awaitEarlier;
    }

    @Override
    public void starts(ScheduledRound round) {
      Long start = round.round().time();
      if (!withTime || start == null) {
        return;
      }
      time =
          calendar == null
              ? Instant.ofEpochMilli(start).toString()
              : calendar.label(calendar.periodOf(start));
    }

    @Override
    public void accept(long block, long rounds, int agent, double[] plan) {
      List<String> row = new ArrayList<>(byLearner ? List.of(learner) : List.of());
      row.add(Long.toString(block));
      row.add(Long.toString(rounds));
      if (withTime) {
        row.add(time);
      }
      if (agents != null) {
        row.add(asText(agents.name(agent)));
      }
      for (int position : positions) {
        row.add(position < 0 ? "" : Double.toString(plan[position]));
      }
      held.add(row);
      if (!byLearner || held.size() * row.size() > MAX_HELD_CELLS) {
        awaitEarlier.run();
        flush();
      }
    }

    void flush() {
      held.forEach(out::writeRecord);
      held.clear();
    }
  }
}
