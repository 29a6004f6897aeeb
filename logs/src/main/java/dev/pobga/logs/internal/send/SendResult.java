package dev.pobga.logs.internal.send;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What was sent to a learner, or to all of a template's.
 *
 * @param pretrained where rounds are scheduled, how many a new learner was pretrained on
 * @param outlooks where rounds are scheduled, how many outlooks were sent
 * @param value the learner's value in the log, if it comes from a template
 * @param learners a template's learners
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record SendResult(
    String learner,
    long sent,
    long skippedRows,
    @Nullable Long pretrained,
    @Nullable Long outlooks,
    @Nullable String value,
    @Nullable List<SendResult> learners) {

  static SendResult of(
      SpecFile spec, long unassignedRows, List<CheckedLearner> learners, LogSender events) {
    List<SendResult> each = new ArrayList<>();
    for (int i = 0; i < learners.size(); i++) {
      CheckedLearner learner = learners.get(i);
      ScheduledSender scheduled = learner.scheduled();
      String name = learner.spec().learner();
      each.add(
          scheduled == null
              ? new SendResult(
                  name, events.sent(i), learner.skippedRows(), null, null, learner.value(), null)
              : new SendResult(
                  name,
                  scheduled.sent(),
                  learner.skippedRows(),
                  scheduled.pretrained(),
                  scheduled.outlooks(),
                  learner.value(),
                  null));
    }
    if (!Template.isOne(spec)) {
      return each.get(0);
    }
    return new SendResult(
        spec.learner(),
        each.stream().mapToLong(SendResult::sent).sum(),
        unassignedRows + each.stream().mapToLong(SendResult::skippedRows).sum(),
        each.stream()
            .map(SendResult::pretrained)
            .filter(Objects::nonNull)
            .reduce(Long::sum)
            .orElse(null),
        each.stream()
            .map(SendResult::outlooks)
            .filter(Objects::nonNull)
            .reduce(Long::sum)
            .orElse(null),
        null,
        each);
  }
}
