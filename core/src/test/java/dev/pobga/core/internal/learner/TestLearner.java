package dev.pobga.core.internal.learner;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.spec.internal.SpecFile;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A learner built from YAML, with its outputs kept. */
final class TestLearner implements Outputs {
  final List<Decision> decisions = new ArrayList<>();
  final List<ClosedBlock> closed = new ArrayList<>();
  final Pages pages = new Pages.InMemory();
  Learner learner;
  long now;

  TestLearner(String yaml) {
    this(yaml, 0);
  }

  TestLearner(String yaml, long now) {
    this(spec(yaml), now);
  }

  TestLearner(Spec spec, long now) {
    this.now = now;
    learner = Learner.create(spec, "test", pages, this, now);
  }

  static Spec spec(String yaml) {
    return SpecFile.parse("test.yaml", "learner: test\n" + yaml.replace("; ", "\n")).resolve();
  }

  @Override
  public void decided(Learner decided) {
    decisions.add(decided.decision());
  }

  @Override
  public void closed(ClosedBlock block) {
    closed.add(block);
  }

  boolean feed(Event event) {
    return learner.accept(event, now);
  }

  void feed(double... values) {
    feed(Event.of(values));
  }

  void repeat(int times, double... values) {
    for (int n = 0; n < times; n++) {
      feed(values);
    }
  }

  void restart() {
    learner.save();
    learner = Learner.restore(learner.spec(), "test", pages, this);
  }

  void revise(String yaml) {
    learner.accept(new Input.Revision(spec(yaml)), now);
  }

  double[] plan() {
    return learner.plan();
  }

  Decision last() {
    return decisions.get(decisions.size() - 1);
  }

  /** Every decision as text that shows every bit. */
  List<String> transcript() {
    return decisions.stream().map(TestLearner::spell).toList();
  }

  static String spell(Object value) {
    if (value instanceof Record record) {
      return Arrays.stream(record.getClass().getRecordComponents())
          .map(field -> field.getName() + "=" + spell(read(record, field)))
          .toList()
          .toString();
    }
    if (value instanceof List<?> list) {
      return list.stream().map(TestLearner::spell).toList().toString();
    }
    return value instanceof double[] vector
        ? Arrays.toString(vector)
        : String.valueOf(value instanceof Items items ? items.names() : value);
  }

  private static Object read(Record record, RecordComponent field) {
    try {
      return field.getAccessor().invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(field.getName(), e);
    }
  }

  /** A hash of every plan's bits, with which a test pins plans that differ from the release's. */
  long plansHash() {
    return decisions.stream()
        .mapToLong(decision -> Arrays.hashCode(decision.amounts()))
        .reduce(0, (hash, next) -> 31 * hash + next);
  }
}
