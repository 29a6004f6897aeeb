package dev.pobga.core.internal.outlook;

import dev.pobga.core.internal.Amounts;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is known about some rounds before they start, as a sender gave it. With no {@code time},
 * {@code until} or {@code round} it holds from now until the next such outlook.
 *
 * <p>An array of one number stands for every item. A longer one is in the spec's order, and NaN in
 * it stands for an item that it says nothing about.
 *
 * @param time a time in the first period that it is for, as {@code Calendar.parse} reads it
 * @param until a time in the last period that it is for
 * @param round for a learner with no calendar, the number of the event that it is for, from 1
 * @param total replaces the set's total
 * @param min replaces items' floors
 * @param max replaces items' caps
 * @param features what may move the round's observation, by name
 */
public record Outlook(
    @Nullable String time,
    @Nullable String until,
    @Nullable Long round,
    @Nullable Double total,
    @Nullable Amounts min,
    @Nullable Amounts max,
    Map<String, Amounts> features) {

  /** Whether it names no round, and so holds until the next such outlook. */
  public boolean isStanding() {
    return time == null && until == null && round == null;
  }
}
