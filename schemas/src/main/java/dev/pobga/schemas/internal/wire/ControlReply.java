package dev.pobga.schemas.internal.wire;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.pobga.spec.internal.json.Json;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What became of a {@link Control}. It is written to the answers topic in the transaction that
 * applies the control, with the control's id in a header.
 *
 * @param result {@code paused}, {@code resumed}, {@code rolled back}, {@code exported}, {@code
 *     imported}, or one of the constants here
 * @param block the learner's block afterwards
 * @param detail why it was refused or changed nothing, or what a rollback undid
 * @param part a part of an export, which has one reply for each
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ControlReply(
    String result, @Nullable Long block, @Nullable String detail, Control.@Nullable Part part) {
  public static final String ID_HEADER = "pobga.control";

  public static final String UNCHANGED = "unchanged";
  public static final String REFUSED = "refused";

  /**
   * Stands in for a reply that has not come. Kafka has the control, and the service will apply it.
   */
  public static final String ACCEPTED = "accepted";

  public boolean isRefused() {
    return result.equals(REFUSED);
  }

  public boolean isAwaited() {
    return result.equals(ACCEPTED);
  }

  /** The replies of the learners that a name stands for, as commands and routes report them. */
  public static Map<String, @Nullable Object> toJson(
      String name, Map<String, ControlReply> replies) {
    ControlReply own = replies.size() == 1 ? replies.get(name) : null;
    return own != null
        ? own.toJson(name)
        : Json.object(
            "learners",
            replies.entrySet().stream()
                .map(each -> each.getValue().toJson(each.getKey()))
                .toList());
  }

  /** The first refusal, and how many there are; null if there is none. */
  public static @Nullable String refusals(Map<String, ControlReply> replies) {
    List<String> all =
        replies.entrySet().stream()
            .filter(each -> each.getValue().isRefused())
            .map(each -> each.getKey() + ": " + each.getValue().detail())
            .toList();
    return all.isEmpty()
        ? null
        : all.get(0)
            + (replies.size() == 1
                ? ""
                : " Of %,d learners, %,d refused.".formatted(replies.size(), all.size()));
  }

  private Map<String, @Nullable Object> toJson(String learner) {
    Map<String, @Nullable Object> json =
        Json.object("learner", learner, "result", result, "block", block, "detail", detail);
    json.values().removeIf(Objects::isNull);
    return json;
  }
}
