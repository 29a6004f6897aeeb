package dev.pobga.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.Replay;
import dev.pobga.replay.internal.Result;
import dev.pobga.replay.internal.rival.RivalTuner;
import dev.pobga.simulation.internal.Films;
import dev.pobga.spec.internal.RivalName;
import dev.pobga.spec.internal.SpecFile;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** One pass over MovieLens users, picking 10 of the 200 most rated films. */
final class MovieLens {
  private static final int PICKS = 10;

  private MovieLens() {}

  static void run() {
    Path ratings = Benchmarks.shared("data/ratings/movielens_latest_small_ratings.csv");
    if (ratings == null) {
      return;
    }
    try (Playback films =
        Playback.open(Films.spec(ratings, 200, PICKS), ratings.toString(), warning -> {})) {
      double greedy = Films.greedy(films.log(), PICKS);
      Baselines best = requireNonNull(Replay.inMemory(films).baselines());
      Benchmarks.header("Users", "Offline greedy", "Best fixed plan", "Upper bound");
      Benchmarks.row(films.log().rounds(), greedy, best.reward(), best.upperBound());
      System.out.println();
      Benchmarks.header("Algorithm", "Reward over greedy's (lowest)", "Regret");
      SpecFile spec = films.file();
      row("pobga", films, spec, greedy, Replay::inMemory);
      row("boost: true", films, spec.with("algorithm.boost", "true"), greedy, Replay::inMemory);
      row("boost: false", films, spec.with("algorithm.boost", "false"), greedy, Replay::inMemory);
      SpecFile cuts = spec.with("algorithm.projection", "cuts");
      row("projection: cuts", films, cuts, greedy, Replay::inMemory);
      for (RivalName rival :
          List.of(RivalName.OGA, RivalName.OBGA, RivalName.META_FW, RivalName.MONO_FW)) {
        row(rival.key(), films, spec, greedy, play -> RivalTuner.best(play, rival));
      }
    }
  }

  private static void row(
      String name, Playback films, SpecFile spec, double greedy, Function<Playback, Result> run) {
    List<Result> results =
        Benchmarks.SEEDS.stream()
            .map(seed -> Playback.of(spec.with("algorithm.seed", seed.toString()), films.log()))
            .map(run)
            .toList();
    Benchmarks.row(
        name,
        Benchmarks.over(results, result -> result.worst().reward() / greedy),
        Math.round(results.stream().mapToDouble(Result::regret).average().orElseThrow()));
  }
}
