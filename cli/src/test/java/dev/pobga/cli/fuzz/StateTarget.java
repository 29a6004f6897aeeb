package dev.pobga.cli.fuzz;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.DamagedState;
import dev.pobga.core.internal.state.NewerFormat;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.schemas.internal.wire.InitialStates;
import dev.pobga.spec.internal.SpecFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Restores a learner of which one page is damaged, or starts one from a damaged initial state. An
 * input is a byte for the spec, a byte for the page, and that page's bytes.
 */
final class StateTarget implements Target {
  static final long DAY = 86_400_000;

  /** 5 January 2026. */
  static final long START = 1_767_571_200_000L;

  /** Saved inputs refer to these by position, so add new ones at the end. */
  static final List<String> SPECS =
      List.of(
          "set: {total: 12}; reward: {model: demand}; algorithm: {block: 3}",
          "set: {total: 12}; algorithm: {block: 2, projection: cuts}; guard: {max_change: 0.2}",
          "set: {total: 12}; feedback: rewards; algorithm: {every: day, timezone: '+02:00'}",
          "set: {total: 12}; feedback: totals; algorithm: {block: 2}",
          "set: {total: 12, unit: 1}; reward: {model: demand, censored: true}",
          "set: {total: 12}; reward: {model: demand}; algorithm: {every: day}; forecast: {lead: 1}",
          "set: {total: 12}; reward: {model: demand}; forecast: {}; objective: {leftover_cost: 1}",
          "set: {total: 12}; feedback: rewards; algorithm: {every: day}; forecast: {};"
              + " reports: {mode: replace, matures: 3d}; pace: {per: month, total: 300}",
          "set: {total: 12}; algorithm: {block: 2}; network: {agents: [x, y], mode: async}",
          "set: {total: 12}; reward: {model: demand}; algorithm: {every: day, clock_from:"
              + " 2026-01-05}");

  private static final int ROUNDS = 9;

  private record Page(Pages.Kind kind, long number, byte[] bytes) {}

  private record Saved(Spec spec, List<Page> list, byte[] initialState) {}

  private final List<Saved> saved = specs().stream().map(StateTarget::save).toList();

  static String yaml(String keys) {
    return "learner: f\nitems: [a, b, c]\n" + keys.replace("; ", "\n");
  }

  static List<Spec> specs() {
    return SPECS.stream().map(keys -> SpecFile.parse("spec", yaml(keys)).resolve()).toList();
  }

  static Learner create(Spec spec, Pages pages, byte[] initialState) {
    return Learner.create(spec, spec.keys().get(0), pages, Learner::decision, START, initialState);
  }

  private static Saved save(Spec spec) {
    Pages.InMemory pages = new Pages.InMemory();
    Learner learner = create(spec, pages, null);
    IntStream.range(0, ROUNDS).forEach(round -> play(learner, round));
    learner.save();
    List<Page> list = new ArrayList<>();
    for (Pages.Kind kind : Pages.Kind.values()) {
      pages.all(kind).forEach((number, bytes) -> list.add(new Page(kind, number, bytes)));
    }
    return new Saved(spec, list, learner.endPretraining());
  }

  private static void play(Learner learner, int round) {
    long now = START + round * DAY + DAY / 2;
    learner.accept(Input.TICK, now);
    Event event =
        learner.feedback().isOneNumber() ? Event.ofTotal(round) : Event.of(1 + round % 3, 2, 4);
    learner.accept(event.withId("e" + round), now);
  }

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (int spec = 0; spec < saved.size(); spec++) {
      Saved own = saved.get(spec);
      seeds.add(Target.join(new byte[] {(byte) spec, 0}, own.initialState));
      seeds.add(
          Target.join(
              new byte[] {(byte) spec, 1}, InitialStates.encode(Map.of("f", own.initialState))));
      for (int page = 0; page < own.list.size(); page++) {
        if (page == 0 || own.list.get(page).kind != own.list.get(page - 1).kind || page % 3 == 0) {
          seeds.add(
              Target.join(new byte[] {(byte) spec, (byte) (page + 2)}, own.list.get(page).bytes));
        }
      }
    }
    return seeds;
  }

  @Override
  public void read(byte[] input) {
    if (input.length < 2) {
      return;
    }
    Saved own = saved.get((input[0] & 0xff) % saved.size());
    int choice = (input[1] & 0xff) % (own.list.size() + 2);
    byte[] bytes = Arrays.copyOfRange(input, 2, input.length);
    if (choice < 2) {
      byte[] initialState = choice == 0 ? bytes : InitialStates.decode(bytes).get("f");
      playOn(create(own.spec, new Pages.InMemory(), initialState), 0);
      return;
    }
    Pages.InMemory pages = new Pages.InMemory();
    own.list.forEach(page -> pages.write(page.kind, page.number, page.bytes));
    pages.write(own.list.get(choice - 2).kind, own.list.get(choice - 2).number, bytes);
    try {
      playOn(Learner.restore(own.spec, own.spec.keys().get(0), pages, Learner::decision), ROUNDS);
    } catch (DamagedState | NewerFormat e) {
      throw new InvalidInputException(e.getMessage(), e);
    }
  }

  /**
   * Reads the pages that are loaded only when they are needed. Pages have no checksum, so wrong
   * numbers that are well formed can make a learner throw later, and the service then sets it
   * aside. Here it must only not hang or fill the heap.
   */
  private static void playOn(Learner learner, int round) {
    try {
      play(learner, round);
      play(learner, round + 1);
      learner.save();
    } catch (RuntimeException e) {
      throw new InvalidInputException("the learner failed later.", e);
    }
  }
}
