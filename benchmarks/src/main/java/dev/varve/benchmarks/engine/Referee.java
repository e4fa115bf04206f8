package dev.varve.benchmarks.engine;

import dev.varve.benchmarks.workload.Answer;
import dev.varve.benchmarks.workload.Question;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;

/** Holds each answer against the plain computation, and against the latest answer of every other engine. */
public final class Referee {
    private final Function<Question, Answer> oracle;
    private final Map<Question, Map<Engine, Answer>> given = new EnumMap<>(Question.class);

    public static final class Disagreement extends RuntimeException {
        private static final long serialVersionUID = 1;

        private Disagreement(String message) {
            super(message);
        }
    }

    public Referee(Function<Question, Answer> oracle) {
        this.oracle = oracle;
    }

    /** Asks a store every question once. */
    public void examine(Engine engine, Store store) throws Exception {
        for (Question question : store.questions()) {
            check(engine, question, store.prepare(question).call().toAnswer());
        }
    }

    /** For a trial whose rows are not the day's. */
    public static void requireEqual(String what, long found, long expected) {
        if (found != expected) {
            throw new Disagreement("Varve gives " + found + " as " + what + ", and it is " + expected);
        }
    }

    /** Throws a {@link Disagreement} at the first difference. */
    public void check(Engine engine, Question question, Answer answer) {
        compare(engine, question, answer, "the plain computation", oracle.apply(question));
        Map<Engine, Answer> others = given.computeIfAbsent(question, first -> new EnumMap<>(Engine.class));
        others.remove(engine);
        others.forEach((other, theirs) -> compare(engine, question, answer, other.title(), theirs));
        others.put(engine, answer);
    }

    private static void compare(Engine engine, Question question, Answer answer, String other, Answer theirs) {
        answer.differenceFrom(theirs).ifPresent(difference -> {
            throw new Disagreement(
                    "%s disagrees with %s on '%s': %s".formatted(engine.title(), other, question.title(), difference));
        });
    }
}
