package dev.pobga.schemas.internal.wire;

import org.jspecify.annotations.Nullable;

/** A record that can never be used. Rejected.avsc describes the fields. */
public record Rejection(
    @Nullable String key,
    byte @Nullable [] bytes,
    String topic,
    int partition,
    long offset,
    String reason,
    long time) {
  /** Reads a rejection of any version, in any format. */
  public static Rejection decode(byte[] bytes) {
    return Records.from(Format.read(AvroSchema.REJECTED, bytes), Rejection.class);
  }
}
