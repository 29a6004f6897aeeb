package dev.pobga.schemas.internal.wire;

import com.fasterxml.jackson.annotation.JsonInclude;

/**
 * What became of a {@link Control}. It is written to the answers topic in the transaction that
 * applies the control, with the control's id in a header.
 *
 * @param result {@code paused}, {@code resumed}, {@code rolled back}, {@code exported}, {@code imported}, or one of the constants here
 * @param block the learner's block afterwards
 * @param detail why it was refused or changed nothing, or what a rollback undid
 * @param part a part of an export, which has one reply for each
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ControlReply(String result, @Nullable Long block, @Nullable String detail, Control.@Nullable Part part) {
  public static final String ID_HEADER = "pobga.control";

  public static final String UNCHANGED = "unchanged";
  public static final String REFUSED = "refused";

  /** Stands in for a reply that has not come. Kafka has the control, and the service will apply it. */
  public static final String ACCEPTED = "accepted";

  public boolean isRefused() {
    return result.equals(REFUSED);
  }

  public boolean isAwaited() {
    return result.equals(ACCEPTED);
  }

  /** As commands and routes report it. */
  public Map<String, @Nullable Object> toJson(String learner) {
    Map<String, @Nullable Object> json = Json.object("learner", learner, "result", result, "block", block, "detail", detail);
    json.values().removeIf(Objects::isNull);
    return json;
  }
}
