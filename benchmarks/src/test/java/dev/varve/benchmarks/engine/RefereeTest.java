package dev.varve.benchmarks.engine;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.benchmarks.workload.Answer;
import dev.varve.benchmarks.workload.Question;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RefereeTest {
    private static final List<Object> OTHER_ROW = List.of("B", 20.0, 7L);

    private final Referee referee = new Referee(question -> withRow("A", 10.0, 5L));

    static Stream<Answer> wrongAnswers() {
        return Stream.of(
                withRow("a", 10.0, 5L),
                withRow("A", 10.000_001, 5L),
                withRow("A", Double.NaN, 5L),
                withRow("A", Double.POSITIVE_INFINITY, 5L),
                withRow("A", 10.0, 6L),
                withRow("A", 10.0),
                new Answer(List.of(OTHER_ROW)),
                new Answer(List.of(OTHER_ROW, OTHER_ROW)));
    }

    @ParameterizedTest
    @MethodSource("wrongAnswers")
    void aWrongAnswerFails(Answer wrong) {
        assertThatThrownBy(() -> check(Engine.VARVE, wrong))
                .isInstanceOf(Referee.Disagreement.class)
                .hasMessageStartingWith("Varve disagrees with the plain computation on 'avg and sum by symbol': ");
    }

    @Test
    void orderAndRoundingDoNotMatter() {
        Answer answer = new Answer(List.of(OTHER_ROW, List.of("A", 10.0 + 1e-12, 5L)));

        assertThatCode(() -> check(Engine.VARVE, answer)).doesNotThrowAnyException();
    }

    @Test
    void enginesMustAlsoAgreeWithEachOther() {
        check(Engine.VARVE, withRow("A", 10.0 + 8e-9, 5L));

        assertThatThrownBy(() -> check(Engine.DUCKDB, withRow("A", 10.0 - 8e-9, 5L)))
                .hasMessageStartingWith("DuckDB disagrees with Varve");
    }

    private void check(Engine engine, Answer answer) {
        referee.check(engine, Question.TOTALS_BY_SYMBOL, answer);
    }

    private static Answer withRow(Object... values) {
        return new Answer(List.of(List.of(values), OTHER_ROW));
    }
}
