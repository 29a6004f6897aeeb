package dev.pobga.replay.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.logs.internal.events.EventSource;
import dev.pobga.logs.internal.events.LogSource;
import dev.pobga.logs.internal.outlook.OutlookFile;
import dev.pobga.logs.internal.playback.Learners;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.TemplatePlayback;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.logs.internal.records.RecordLog;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/** The log that a replay was given: how to open it, and what to know it by. */
public final class LogInput {
  private final LogFiles files;
  private final boolean hashed;
  private final @Nullable EventSource events;
  private List<? extends RecordLog> topics = List.of();
  private @Nullable OutlookFile outlooks;
  private final MessageDigest piped = DigestUtils.getSha256Digest();

  /**
   * A log's SHA-256.
   *
   * @param sha256 in hexadecimal
   * @param ofRounds whether it is of the rounds as read, the log being no file
   */
  public record Hash(String sha256, boolean ofRounds) {}

  /**
   * Names a log.
   *
   * @param hashed whether a hash will be wanted, which must be known before a pipe is read
   * @param events the events that the name stands for, if it is that of a topic
   */
  public LogInput(LogFiles files, boolean hashed, @Nullable EventSource events) {
    this.events = events;
    this.files = files;
    this.hashed = hashed;
  }

  /** Gives the topics in the user's own schema that the names stand for. */
  public LogInput withTopics(List<? extends RecordLog> named) {
    topics = named;
    return this;
  }

  /** Adds outlooks, which every reading of the log is given. */
  public LogInput withOutlooks(@Nullable OutlookFile file) {
    outlooks = file;
    return this;
  }

  /** Gives those outlooks, if there are any, to learners that {@link #open} did not make. */
  public void giveOutlooks(Learners learners) {
    if (outlooks != null) {
      learners.giveOutlooks(outlooks);
    }
  }

  /** Reports the outlooks that no learner took, once all have been played. */
  public void warnOfUnusedOutlooks(Consumer<String> warnings) {
    if (outlooks != null) {
      outlooks.warnOfUnused(warnings);
    }
  }

  /** What messages call it. */
  public String label() {
    return files.name();
  }

  /** Whether it can be read only once. */
  public boolean isPipe() {
    return files.hasPipe();
  }

  /** Reads the log, as that of a template's learners if {@code split} is set. */
  public Learners open(SpecFile spec, boolean split, Consumer<String> warnings) {
    Supplier<LogSource> source = () -> input(spec, warnings);
    Learners learners =
        split
            ? TemplatePlayback.open(spec, source, warnings)
            : Playback.open(spec, source, warnings);
    try {
      giveOutlooks(learners);
      return learners;
    } catch (RuntimeException e) {
      learners.close();
      throw e;
    }
  }

  private LogSource input(SpecFile spec, Consumer<String> warnings) {
    if (!topics.isEmpty()) {
      return LogSource.of(spec, files.name(), topics, warnings);
    }
    return events != null
        ? LogSource.of(spec, events, warnings)
        : LogSource.of(spec, files, in -> hashed ? new DigestInputStream(in, piped) : in, warnings);
  }

  /**
   * The hash of the bytes, as sha256sum gives it, or else of the rounds. That of many files is the
   * hash of their hashes, one on a line. Ask for it once.
   */
  public Hash hash(Iterable<Log> parts) {
    if (files.files().stream()
        .allMatch(name -> LogFiles.isPipe(name) || LogFiles.fileOf(name).isPresent())) {
      List<String> each = files.files().stream().map(this::hashOf).toList();
      return new Hash(
          each.size() == 1 ? each.get(0) : DigestUtils.sha256Hex(String.join("\n", each) + "\n"),
          false);
    }
    MessageDigest digest = DigestUtils.getSha256Digest();
    for (Log part : parts) {
      update(digest, part.items());
      part.forEach(round -> update(digest, round));
    }
    return new Hash(HexFormat.of().formatHex(digest.digest()), true);
  }

  /** All the pipes share one digest, which the first of them takes. */
  private String hashOf(String file) {
    try {
      return HexFormat.of()
          .formatHex(
              LogFiles.isPipe(file)
                  ? piped.digest()
                  : DigestUtils.digest(DigestUtils.getSha256Digest(), Path.of(file)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void update(MessageDigest digest, Round round) {
    double[] spent = Objects.requireNonNullElse(round.spent(), new double[0]);
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * (round.values().length + spent.length));
    bytes.asDoubleBuffer().put(round.values()).put(spent);
    digest.update(bytes);
    if (round.agent() != null || round.time() != null) {
      update(digest, Arrays.asList(round.agent(), round.time()));
    }
  }

  private static void update(MessageDigest digest, List<?> fields) {
    digest.update(Json.write(fields).getBytes(UTF_8));
  }
}
