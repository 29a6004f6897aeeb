package dev.pobga.logs.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class ReadAheadTest {
  private static final String[] CELLS = {"x".repeat(10_000)};

  private final AtomicLong read = new AtomicLong();
  private final AtomicBoolean ended = new AtomicBoolean();
  private final List<Long> lines = new ArrayList<>();

  private void rows(long count, Predicate<Row> action) {
    boolean wanted = true;
    while (wanted && read.get() < count) {
      wanted = action.test(new Row(read.incrementAndGet(), CELLS));
    }
    ended.set(true);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 26, 27, 28, 5000})
  void everyRowComesInOrder(long count) {
    ReadAhead.read(action -> rows(count, action), row -> lines.add(row.line()));
    assertThat(lines).isEqualTo(LongStream.rangeClosed(1, count).boxed().toList());
  }

  @Test
  void aFailureToReadComesAfterTheRowsBeforeIt() {
    InvalidInputException failure = new InvalidInputException("a quote is not closed");
    assertThatThrownBy(
            () ->
                ReadAhead.read(
                    action -> {
                      rows(1000, action);
                      throw failure;
                    },
                    row -> lines.add(row.line())))
        .isSameAs(failure);
    assertThat(lines).hasSize(1000);
  }

  @Test
  void aRefusedRowEndsTheReadingWhichWasNeverFarAhead() {
    InvalidInputException failure = new InvalidInputException("no number");
    assertThatThrownBy(
            () ->
                ReadAhead.read(
                    action -> rows(Long.MAX_VALUE, action),
                    row -> {
                      if (row.line() == 1000) {
                        throw failure;
                      }
                      return true;
                    }))
        .isSameAs(failure);
    assertThat(ended).isTrue();
    assertThat(read.get()).isBetween(1000L, 1300L);
  }

  @Test
  void theActionCanEndTheReading() {
    ReadAhead.read(
        action -> rows(Long.MAX_VALUE, action), row -> lines.add(row.line()) && row.line() < 3);
    assertThat(lines).containsExactly(1L, 2L, 3L);
    assertThat(ended).isTrue();
  }
}
