package dev.pobga.schemas.internal.wire;

import dev.pobga.core.InvalidInputException;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A record of the journal. JournalEntry.avsc describes the fields. */
public record JournalEntry(
    long sequence,
    Kind kind,
    long time,
    String text,
    byte[] bytes,
    List<Long> decisions,
    long previous,
    long digest) {
  private static final int FORMAT = 1;

  /** Counts the releases in which the same inputs came to give other decisions. The first is 1. */
  public static final byte EDITION = 2;

  /** What was applied. */
  public enum Kind {
    SNAPSHOT,
    PAGE,
    SPEC,
    EVENT,
    /** An outlook as JSON in the bytes, with its origin in the text as an event has. */
    OUTLOOK,
    MESSAGE,
    TICK,
    /** A pause or a resumption, as its {@link Control} in the bytes. */
    CONTROL,
    /** An earlier spec in the text. Its pages follow, and then the {@link #ROLLBACK} to them. */
    EARLIER,
    /** In the bytes, JSON with {@code to} and whether the spec has been {@code revised} since. */
    ROLLBACK,
    EXPORT,
    /** Follows the snapshot of what was imported. In the bytes, JSON with {@code last_block}. */
    IMPORT,
    STOP;

    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What a snapshot's bytes hold: the {@link #EDITION} of the entries from there on. */
  public static byte[] editionBytes() {
    return new byte[] {EDITION};
  }

  /**
   * Whether this is a snapshot of a later pobga than the first release, whose snapshots had no
   * bytes.
   */
  public boolean hasEdition() {
    return kind == Kind.SNAPSHOT && bytes.length > 0;
  }

  /** This entry with the digest that its other fields give. */
  public JournalEntry sealed() {
    return new JournalEntry(
        sequence,
        kind,
        time,
        text,
        bytes,
        decisions,
        previous,
        Digest.of(List.of(sequence, kind.key(), time, text, bytes, decisions, previous)));
  }

  public byte[] encode() {
    return AvroSchema.JOURNAL_ENTRY.encode(
        Json.object(
            "format", FORMAT,
            "sequence", sequence,
            "kind", kind.key(),
            "time", time,
            "text", text,
            "bytes", bytes,
            "decisions", decisions,
            "previous", previous,
            "digest", digest));
  }

  /**
   * Throws {@link InvalidInputException} if the bytes are not an entry, or are of a later format.
   */
  public static JournalEntry decode(byte @Nullable [] value) {
    if (value == null || !AvroSchema.isSingleObject(value)) {
      throw new InvalidInputException("the record is not a journal entry.");
    }
    Fields fields = AvroSchema.JOURNAL_ENTRY.decode(value);
    if (fields.whole("format") > FORMAT) {
      throw new InvalidInputException(
          "the entry has format %d, and this version of pobga reads format %d. Upgrade pobga."
              .formatted(fields.whole("format"), FORMAT));
    }
    return new JournalEntry(
        fields.whole("sequence"),
        Arrays.stream(Kind.values())
            .filter(kind -> kind.key().equals(fields.text("kind")))
            .findFirst()
            .orElseThrow(() -> new InvalidInputException("the entry is of no known kind.")),
        fields.whole("time"),
        fields.text("text"),
        fields.bytes("bytes"),
        fields.wholes("decisions"),
        fields.whole("previous"),
        fields.whole("digest"));
  }
}
