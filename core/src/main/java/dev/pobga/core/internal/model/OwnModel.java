package dev.pobga.core.internal.model;

import dev.pobga.core.RewardModel;
import dev.pobga.core.internal.solver.Hindsight;
import dev.pobga.core.internal.solver.StoredRounds;

/**
 * A user's model, of which nothing is known beyond its interface.
 *
 * @param model what the user's {@link RewardModel.Kind} made
 */
public record OwnModel(RewardModel model) implements Model {
  @Override
  public double reward(double[] plan, double[] observation) {
    return model.reward(plan, observation);
  }

  @Override
  public void gradient(double[] plan, double[] observation, double[] out) {
    model.gradient(plan, observation, out);
  }

  @Override
  public boolean isConcave() {
    return model.isConcave();
  }

  @Override
  public boolean hasBoundedGradient() {
    return false;
  }

  @Override
  public Range observed() {
    return Range.ANY;
  }

  @Override
  public Hindsight hindsight() {
    return new StoredRounds(model);
  }
}
