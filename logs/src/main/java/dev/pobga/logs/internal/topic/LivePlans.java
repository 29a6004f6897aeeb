package dev.pobga.logs.internal.topic;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.network.Network;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicScan;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a learner published, as far as the decisions topic still has it. A logged array follows the
 * items of that time, and a logged outcome was earned by the plan of that time.
 */
final class LivePlans {
  /** Amounts are kept only where outcomes must be paired with them. */
  private record Plan(long revision, long block, long time, String[] items, double[] amounts) {}

  private final Map<String, List<Plan>> byKey = new HashMap<>();
  private final Map<String, List<Integer>> firstBlocks = new HashMap<>();
  private final List<Plan> itemChanges = new ArrayList<>();

  LivePlans(Cluster cluster, String learner, boolean withAmounts) {
    TopicScan.all(
        cluster,
        cluster.topics().decisions(),
        (key, record) -> {
          if (record.value() != null && Network.learnerOf(key).equals(learner)) {
            add(key, PublishedDecision.decode(record.value()), withAmounts);
          }
        });
    itemChanges.sort(Comparator.comparingLong(Plan::time));
  }

  private void add(String key, PublishedDecision decision, boolean withAmounts) {
    Amounts amounts = Amounts.byName(decision.amounts());
    List<Plan> plans = byKey.computeIfAbsent(key, k -> new ArrayList<>());
    Plan before = plans.isEmpty() ? null : plans.get(plans.size() - 1);
    boolean same = before != null && Arrays.equals(before.items(), amounts.names());
    Plan plan =
        new Plan(
            decision.revision(),
            decision.block(),
            decision.time(),
            before != null && same ? before.items() : requireNonNull(amounts.names()),
            withAmounts ? amounts.values() : new double[0]);
    if (withAmounts
        || before == null
        || before.revision() != plan.revision()
        || plan.block() == 1) {
      plans.add(plan);
    }
    if (!same) {
      itemChanges.add(plan);
    }
  }

  /** The newest items, or null if nothing was published. */
  @Nullable List<String> items() {
    return itemChanges.isEmpty() ? null : List.of(itemChanges.get(itemChanges.size() - 1).items());
  }

  /** The event with names on its arrays, where they can be known. */
  Event named(String key, Event event, long sent) {
    Amounts array =
        Stream.of(event.values(), event.spent())
            .filter(each -> each != null && each.names() == null)
            .findFirst()
            .orElse(null);
    List<Plan> plans = plansAt(key, sent);
    if (array == null || plans.isEmpty()) {
      return event;
    }
    Plan plan = null;
    if (event.revision() != null) {
      plan = last(plans, Plan::revision, event.revision());
    } else if (event.block() != null) {
      plan = last(plans, Plan::block, event.block());
    } else {
      for (Plan change : itemChanges) {
        if (change.items().length == array.values().length
            && change.time() >= plans.get(0).time()
            && (plan == null || change.time() <= sent)) {
          if (plan != null && !Arrays.equals(plan.items(), change.items())) {
            throw new InvalidInputException(
                "it is an array with no 'revision', and the learner's items had changed.");
          }
          plan = change;
        }
      }
    }
    int length = plan == null ? -1 : plan.items().length;
    if (plan == null
        || Stream.of(event.values(), event.spent())
            .anyMatch(
                each -> each != null && each.names() == null && each.values().length != length)) {
      throw new InvalidInputException(
          "its array fits none of the items that the learner published.");
    }
    return event.named(plan.items());
  }

  /** An event whose arrays are named, with what each item had under the plan that it answers. */
  Event paired(String key, Event event, long sent) {
    List<Plan> plans = plansAt(key, sent);
    Plan plan =
        event.block() != null
            ? last(plans, Plan::block, event.block())
            : last(plans, Plan::time, event.time() != null ? event.time() : sent);
    if (plan == null || (event.block() != null && plan.block() != event.block())) {
      if (event.spent() == null) {
        throw new InvalidInputException(
            "it has no 'spent', and the plan that earned it is not on the decisions topic.");
      }
      return event;
    }
    Map<String, Double> spent = new LinkedHashMap<>();
    for (Amounts amounts :
        Arrays.asList(new Amounts(plan.items(), plan.amounts()), event.spent())) {
      for (int k = 0; amounts != null && k < amounts.values().length; k++) {
        spent.put(requireNonNull(amounts.names())[k], amounts.values()[k]);
      }
    }
    return event.withSpent(Amounts.byName(spent));
  }

  /** The plans of the learner that had this key at the time; a retired one's blocks start again. */
  private List<Plan> plansAt(String key, long time) {
    List<Plan> plans = byKey.getOrDefault(key, List.of());
    List<Integer> starts =
        firstBlocks.computeIfAbsent(
            key,
            k ->
                IntStream.range(1, plans.size())
                    .filter(n -> plans.get(n).block() == 1)
                    .boxed()
                    .toList());
    int from = 0;
    for (int start : starts) {
      if (plans.get(start).time() > time) {
        return plans.subList(from, start);
      }
      from = start;
    }
    return plans.subList(from, plans.size());
  }

  /** The last plan whose field, which never falls, is at most the given value. */
  private static @Nullable Plan last(List<Plan> plans, ToLongFunction<Plan> field, long most) {
    int low = 0;
    for (int high = plans.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (field.applyAsLong(plans.get(middle)) <= most) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low == 0 ? null : plans.get(low - 1);
  }
}
