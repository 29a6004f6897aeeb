package dev.pobga.core.internal.fit;

import dev.pobga.core.internal.Sample;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.state.Transfer;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Fits each item's curve to that item's own rewards. */
final class ItemFits implements Fit {
  private static final int TERMS = ItemSums.TERMS;
  private static final int GENTLE = ItemSums.GENTLE;

  /** However exact an item's reports seem, they count as having this share of the usual noise. */
  private static final double LEAST_NOISE = 0.01;

  /** As a share of the usual amount: small enough to follow a square root. */
  private static final double SMALLEST_SCALE = 0.05;

  /** The prior's weight, as a share of the noise. */
  private static final double PRIOR_WEIGHT = 0.3;

  /** A large outcome is at least this many times what was expected. */
  private static final double LARGE = 5;

  /** An item needs this many reports before one can be large beside them. */
  private static final double LEAST_REPORTS = 2.5;

  /**
   * An item's two first large outcomes count as this many reports at most, so later ones soon tell.
   */
  private static final int FIRST_REPORTS = 50;

  /** Reports at amounts whose shape is below this get no more weight than at this one. */
  private static final double LEAST_SHAPE = 0.05;

  /** The prior's weight for such an item, whose own level it has. */
  private static final double RARE_PRIOR_WEIGHT = 10;

  private final RareOutcomes rare;
  private final PlanSet set;
  private final double keep;
  private final Curves curves;
  private final double[] rows;
  private final ItemSums[] sums;
  private final ItemTerms[] terms;

  /** Which of an event's outcomes are large. */
  private final boolean[] large;

  ItemFits(PlanSet set, double keep) {
    this.set = set;
    this.keep = keep;
    rare = new RareOutcomes(set.dimension());
    curves = Curves.spanning(set, TERMS, GENTLE, SMALLEST_SCALE);
    rows = new double[set.dimension() * ItemSums.WIDTH];
    sums =
        IntStream.range(0, set.dimension())
            .mapToObj(i -> new ItemSums(rows, i))
            .toArray(ItemSums[]::new);
    terms = new ItemTerms[sums.length];
    Arrays.setAll(terms, i -> new ItemTerms(curves, set, i));
    large = new boolean[sums.length];
  }

  @Override
  public Curves curves() {
    return curves;
  }

  @Override
  public void add(Sample sample) {
    double[] rewards = sample.values();
    for (int i = 0; i < sums.length; i++) {
      // Every curve is zero at zero, so an item that had nothing tells nothing.
      if (!Double.isNaN(rewards[i]) && sample.spent[i] > 0) {
        ItemTerms at = termsAt(i, sample.spent[i]);
        sums[i].add(at.features(), rewards[i], at.expected(), keep);
      }
    }
  }

  private ItemTerms termsAt(int item, double amount) {
    if (!terms[item].isAt(amount)) {
      sums[item].settle();
      terms[item].moveTo(amount);
    }
    return terms[item];
  }

  @Override
  public void takeRare(Sample sample, double wild) {
    double[] rewards = sample.values();
    int reported = 0;
    int largeOnes = 0;
    for (int i = 0; i < sums.length; i++) {
      if (!Double.isNaN(rewards[i]) && sample.spent[i] > 0) {
        reported++;
        large[i] = !rare.has(i) && rewards[i] < wild && isLarge(i, rewards[i], sample.spent[i]);
        largeOnes += large[i] ? 1 : 0;
      }
    }
    // What lifts most items at once is a special day, or a mistake in the whole event.
    if (largeOnes > Math.max(1, reported / 2)) {
      Arrays.fill(large, false);
    }
    for (int i = 0; i < sums.length; i++) {
      if (Double.isNaN(rewards[i]) || !(sample.spent[i] > 0)) {
        continue;
      }
      if (rare.has(i)) {
        addRare(i, rewards[i], sample.spent[i]);
        rewards[i] = Double.NaN;
        continue;
      }
      double first = rare.largest(i);
      if (first == 0 && !large[i]) {
        continue;
      }
      double size = rewards[i] / shapeAt(i, sample.spent[i]);
      if (large[i] && sums[i].rootMeanSquare() == 0) {
        // The item has earned nothing else, so there is no ordinary size for this one to be far
        // from.
        rare.begin(i, size, sums[i].weight());
      } else {
        rare.add(i, size, large[i]);
      }
      if (rare.has(i)) {
        beginRare(i, Math.max(0, first) + size, sample.spent[i]);
        rewards[i] = Double.NaN;
      }
    }
  }

  private boolean isLarge(int item, double reward, double spent) {
    double expected = termsAt(item, spent).expected();
    if (!(reward > LARGE * expected) || sums[item].weight() < LEAST_REPORTS) {
      return false;
    }
    double beyondNoise = reward - RareOutcomes.DEVIATIONS * Math.sqrt(sums[item].noise());
    boolean hasFirst = rare.largest(item) > 0;
    if (beyondNoise <= 0 && !hasFirst) {
      return false;
    }
    // The first large outcome has raised the noise, so a second need only be like it.
    return beyondNoise > expected
        || (hasFirst && LARGE * reward > rare.largest(item) * shapeAt(item, spent));
  }

  private double shapeAt(int item, double amount) {
    return termsAt(item, amount).shape();
  }

  /** Starts the item's sums afresh, from its ordinary outcome and the sum of its two large ones. */
  private void beginRare(int item, double sizes, double spent) {
    double reports = Math.max(sums[item].weight(), rare.usualGap(item));
    double level = curves.at(item, spent) / shapeAt(item, spent) + sizes / reports;
    sums[item].clear();
    double[] features = termsAt(item, Curves.usualAmount(set, item)).features();
    for (int n = 0; n < Math.min(reports, FIRST_REPORTS); n++) {
      sums[item].add(features, level, 0, 1);
    }
  }

  /**
   * Such an item's noise grows with its amount, so each report is taken relative to the usual shape
   * there. Its past fades by large outcomes, as a run of ordinary ones says little.
   */
  private void addRare(int item, double reward, double spent) {
    double shape = shapeAt(item, spent);
    double size = Vectors.clamp(reward / shape, -rare.limit(item), rare.limit(item));
    boolean isLarge = size > LARGE / 2 * sums[item].level(terms[item].priorShape());
    rare.add(item, size, isLarge);
    if (!rare.has(item)) {
      forget(item);
      return;
    }
    double weight = 1 / Math.max(shape, LEAST_SHAPE);
    double[] features = termsAt(item, spent).features().clone();
    Vectors.scale(features, weight);
    sums[item].add(features, size * shape * weight, 0, 1);
    if (isLarge) {
      sums[item].fadeOnce(RareOutcomes.KEEP);
    }
  }

  private void solveRare(int item, double[] heights) {
    double[] prior = terms[item].priorShape().clone();
    double level = sums[item].level(prior);
    Vectors.scale(prior, level);
    double noise = sums[item].rootMeanSquare() / Math.max(level, 1e-3 * rare.largest(item));
    sums[item].solveGently(heights, RARE_PRIOR_WEIGHT * noise * noise, prior);
  }

  @Override
  public void solve() {
    double[] usual = usualOutcomeAndNoise();
    double[] heights = new double[TERMS];
    for (int i = 0; i < sums.length; i++) {
      terms[i].heightsChanged();
      if (sums[i].isFresh() && rare.has(i)) {
        System.arraycopy(curves.heights(), i * TERMS, heights, 0, TERMS);
        solveRare(i, heights);
        System.arraycopy(heights, 0, curves.heights(), i * TERMS, TERMS);
      } else if (sums[i].isFresh()) {
        sums[i].followLevel();
        double size = Math.max(usual[0], Math.abs(sums[i].meanOutcome()));
        double noise = Math.max(sums[i].noise(), LEAST_NOISE * usual[1]);
        double ridge = size == 0 ? 0 : PRIOR_WEIGHT * (noise > 0 ? noise / size / size : 1);
        System.arraycopy(curves.heights(), i * TERMS, heights, 0, TERMS);
        sums[i].solve(heights, ridge, terms[i].priorHeights(usual[0]));
        System.arraycopy(heights, 0, curves.heights(), i * TERMS, TERMS);
      }
    }
  }

  private double[] usualOutcomeAndNoise() {
    double[] usual = new double[2];
    int known = 0;
    for (int i = 0; i < sums.length; i++) {
      ItemSums item = sums[i];
      if (item.weight() > 0 && !rare.has(i)) {
        usual[0] += Math.abs(item.meanOutcome());
        usual[1] += item.noise();
        known++;
      }
    }
    Vectors.scale(usual, 1.0 / Math.max(1, known));
    return usual;
  }

  @Override
  public boolean knows(int item) {
    return sums[item].weight() > 0;
  }

  @Override
  public double baseline() {
    return 0;
  }

  @Override
  public void forgetAbove(double size) {
    for (int i = 0; i < sums.length; i++) {
      if (!rare.has(i) && sums[i].rootMeanSquare() > size) {
        forget(i);
      }
    }
  }

  private void forget(int item) {
    rare.clear(item);
    sums[item].clear();
    terms[item].scalesChanged();
    Arrays.fill(curves.heights(), item * TERMS, (item + 1) * TERMS, 0);
  }

  @Override
  public void transfer(Transfer io) {
    for (int i = 0; i < sums.length; i++) {
      sums[i].settle();
      terms[i].scalesChanged();
    }
    io.byItem(rows);
    io.byItem(curves.heights());
    io.byItem(curves.scales());
  }

  @Override
  public boolean hasRare() {
    return rare.isInUse();
  }

  @Override
  public void transferRare(Transfer io) {
    io.byItem(rare.rows);
  }

  @Override
  public void respan() {
    Curves fresh = Curves.spanning(set, TERMS, GENTLE, SMALLEST_SCALE);
    for (int i = 0; i < sums.length; i++) {
      if (curves.adoptScalesIfFar(fresh, i)) {
        forget(i);
      }
    }
  }

  @Override
  public void clearRare() {
    Arrays.fill(rare.rows, 0);
  }
}
