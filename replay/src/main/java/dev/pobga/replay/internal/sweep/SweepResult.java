package dev.pobga.replay.internal.sweep;

import dev.pobga.replay.internal.Figures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * A sweep's trials and its winners, each picked on the log's first half alone.
 *
 * @param keys the keys that were swept
 * @param trials in the grid's order
 */
public record SweepResult(List<String> keys, List<Trial> trials) {
  public boolean sweepsBudget() {
    return keys.contains(Trial.BUDGET);
  }

  /** Whether every trial has a best fixed plan, which none has whose limits differ by round. */
  public boolean hasBestFixed() {
    return trials.stream().noneMatch(trial -> Double.isNaN(trial.bestFixed()));
  }

  /** The groups of two or more trials whose rewards can be compared. */
  private List<List<Trial>> groups() {
    Map<Object, List<Trial>> groups = new LinkedHashMap<>();
    for (Trial trial : trials) {
      if (!trial.modelBased()) {
        groups
            .computeIfAbsent(List.of(trial.terms(), trial.rounds()), k -> new ArrayList<>())
            .add(trial);
      }
    }
    return groups.values().stream().filter(group -> group.size() > 1).toList();
  }

  /** Ties go to the value that was given first. */
  private static Trial best(List<Trial> group, ToDoubleFunction<Trial> part) {
    return group.stream().reduce((a, b) -> beats(b, a, part) ? b : a).orElseThrow();
  }

  private static boolean beats(Trial a, Trial b, ToDoubleFunction<Trial> part) {
    return Figures.difference(part.applyAsDouble(a), part.applyAsDouble(b)) > 0;
  }

  /** The trials that earned most on a part, which are several if they tie. */
  private static List<Trial> leaders(List<Trial> group, ToDoubleFunction<Trial> part) {
    Trial best = best(group, part);
    return group.stream().filter(trial -> !beats(best, trial, part)).toList();
  }

  /** Where a trial leads its group, in the words of {@link #findings}. */
  private static String standing(Trial trial, List<Trial> group) {
    List<Trial> early = leaders(group, Trial::first);
    List<Trial> late = leaders(group, Trial::rest);
    List<String> words = new ArrayList<>();
    if (early.contains(trial)) {
      words.add(early.size() > 1 ? "tied for the first half" : "won the first half");
    }
    if (late.contains(trial)) {
      words.add(late.size() > 1 ? "tied for the rest" : "earned most on the rest");
    }
    return String.join(", ", words);
  }

  public List<Trial> winners() {
    return groups().stream().map(group -> best(group, Trial::first)).toList();
  }

  /** The extra reward for each unit of budget beyond the next smaller one; NaN if there is none. */
  public double returnOnBudget(Trial trial) {
    return trials.stream()
        .filter(t -> t.budget() < trial.budget() && t.besidesBudget().equals(trial.besidesBudget()))
        .max(Comparator.comparingDouble(Trial::budget))
        .map(less -> (trial.reward() - less.reward()) / (trial.budget() - less.budget()))
        .orElse(Double.NaN);
  }

  /** Who won and how that held up, or why nobody did, a sentence or two each. */
  public List<String> findings() {
    List<String> lines = new ArrayList<>(groups().stream().map(SweepResult::finding).toList());
    if (trials.stream().anyMatch(Trial::modelBased)) {
      lines.add(
          (lines.isEmpty() ? "No winner is named" : "The model-based values do not compete")
              + ": each value is scored on its own curves, fitted to the whole log, so nothing is"
              + " held out.");
    } else if (lines.isEmpty() && trials.size() > 1) {
      lines.add(
          "No winner is named: these values change the budget, the rounds or what a reward means.");
    }
    if (trials.stream().anyMatch(Trial::tuned)) {
      lines.add("A rival's step is tuned on the whole log, which flatters it on both parts.");
    }
    return lines;
  }

  private static String finding(List<Trial> group) {
    Trial winner = best(group, Trial::first);
    Trial later = best(group, Trial::rest);
    boolean tied = leaders(group, Trial::first).size() > 1;
    String terms = winner.terms().isEmpty() ? "" : "With " + Grid.label(winner.terms()) + ": ";
    if (leaders(group, Trial::first).equals(group) && leaders(group, Trial::rest).equals(group)) {
      return terms + "All the values earned the same, on the first half and on the rest.";
    }
    return "%s%s %s the first half. On the rest it earned %s, %s."
        .formatted(
            terms,
            Grid.label(winner.choices()),
            tied ? "tied for" : "won",
            Figures.amount(winner.rest()),
            beats(later, winner, Trial::rest)
                ? Figures.amount(later.rest() - winner.rest())
                    + " LESS than "
                    + Grid.label(later.choices())
                : "and no other value earned more");
  }

  /** The headings of {@link #rows}. */
  public List<String> headings() {
    List<String> headings = new ArrayList<>(keys);
    headings.addAll(List.of("first half", "the rest", "whole log"));
    if (hasBestFixed()) {
      headings.add("best fixed plan");
    }
    if (sweepsBudget()) {
      headings.add("per extra unit");
    }
    headings.add("");
    return headings;
  }

  /** A row of text and doubles for each trial. */
  public List<List<Object>> rows() {
    List<List<Trial>> groups = groups();
    List<List<Object>> rows = new ArrayList<>();
    for (Trial trial : trials) {
      List<Object> row = new ArrayList<>();
      trial.settings().forEach(setting -> row.add(setting.value()));
      row.addAll(List.of(trial.first(), trial.rest(), trial.reward()));
      if (hasBestFixed()) {
        row.add(trial.bestFixed());
      }
      if (sweepsBudget()) {
        row.add(returnOnBudget(trial));
      }
      row.add(
          groups.stream()
              .filter(group -> group.contains(trial))
              .map(group -> standing(trial, group))
              .findFirst()
              .orElse(""));
      rows.add(row);
    }
    return rows;
  }
}
