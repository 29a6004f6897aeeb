package dev.pobga.core.internal.learner;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.forecast.Forecaster;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.core.internal.state.Transfer;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/** What pretraining has learnt, as bytes for a new learner with the same spec to start from. */
final class InitialState {
  /** It travels in one Kafka record. Past this size, what was learnt of dates is left out. */
  private static final int MAX_BYTES_WITH_DATES = 700_000;

  static final String UNFIT =
      "the history sent with the spec was not made for it. Use 'pobga apply --history' of this"
          + " version.";

  private InitialState() {}

  static byte[] save(LearnerState state, Pages pages) {
    return Transfer.save(
        io -> {
          state.transferLearnt(io);
          if (state.planner.curves != null) {
            io.texts(state.planner.outlooks.featureNames());
            state.planner.curves.reports.export(io, state.blocks.round());
          } else if (state.spec.forecast() != null) {
            Pages.InMemory kept = (Pages.InMemory) pages;
            SortedMap<Long, byte[]> forecast = kept.all(Pages.Kind.FORECAST);
            if (forecast.values().stream().mapToLong(page -> page.length + 12).sum()
                > MAX_BYTES_WITH_DATES) {
              forecast.keySet().removeIf(Forecaster::isDatePage);
            }
            io.texts(state.planner.outlooks.featureNames());
            savePages(kept.all(Pages.Kind.ITEM_NAMES), io);
            savePages(forecast, io);
          }
          state.seenLogs.write(io);
        });
  }

  private static void savePages(Map<Long, byte[]> pages, Transfer io) {
    io.count(pages.size());
    pages.forEach(
        (number, page) -> {
          io.whole(number);
          io.bytes(page);
        });
  }

  static void load(byte[] bytes, LearnerState state, Pages pages) {
    try {
      Transfer io = Transfer.loader(bytes);
      state.transferLearnt(io);
      Forecasting forecasting = state.planner.forecasting;
      if (state.planner.curves != null) {
        state.planner.outlooks.startWith(io.texts(List.of()));
        state.planner.curves.reports.startWith(io);
      } else if (forecasting != null) {
        state.planner.outlooks.startWith(io.texts(List.of()));
        for (Pages.Kind kind : List.of(Pages.Kind.ITEM_NAMES, Pages.Kind.FORECAST)) {
          for (int left = io.count(0); left > 0; left--) {
            pages.write(kind, io.whole(0), requireNonNull(io.bytes(null)));
          }
        }
        forecasting.reload();
      }
      state.seenLogs.load(io);
    } catch (RuntimeException e) {
      throw new InvalidInputException(UNFIT, e);
    }
    if (!state.pobga.iterates().fits(state.spec.set())) {
      throw new InvalidInputException(UNFIT);
    }
  }
}
