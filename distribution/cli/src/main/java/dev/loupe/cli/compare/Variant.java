package dev.loupe.cli.compare;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.api.input.InputException;
import dev.loupe.runtime.Loupe;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A pipeline with some overrides. */
public record Variant(String pipeline, List<String> overrides) {
    /**
     * Each pipeline with each combination. An override is left out where the pipeline has no such option and another
     * has, so that it stays as a baseline.
     */
    public static List<Variant> all(Loupe loupe, List<String> pipelines, List<List<String>> grid) {
        List<Variant> asked = pipelines.stream()
                .flatMap(pipeline -> grid.stream().map(overrides -> new Variant(pipeline, overrides)))
                .toList();
        Set<String> known = asked.stream()
                .flatMap(variant -> variant.without(loupe, override -> true).overrides.stream())
                .collect(Collectors.toSet());
        return asked.stream()
                .map(variant -> variant.without(loupe, known::contains))
                .distinct()
                .toList();
    }

    private Variant without(Loupe loupe, Predicate<String> mayGo) {
        Variant kept = new Variant(pipeline, List.of());
        for (String override : overrides) {
            Variant more = kept.with(List.of(override));
            kept = mayGo.test(override) && more.resolved(loupe).isEmpty() && kept.lacks(override, loupe) ? kept : more;
        }
        return kept;
    }

    private boolean lacks(String override, Loupe loupe) {
        String pointer =
                "/" + override.substring(0, override.indexOf('=')).strip().replace('.', '/');
        try {
            String json = resolved(loupe);
            return !json.isEmpty()
                    && new ObjectMapper().readTree(json).at(pointer).isMissingNode();
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    public Variant with(List<String> more) {
        return new Variant(
                pipeline, Stream.concat(overrides.stream(), more.stream()).toList());
    }

    /** Empty if it is refused. Its run will say why. */
    public String resolved(Loupe loupe) {
        try {
            return loupe.pipeline(pipeline, overrides).toJson();
        } catch (InputException refused) {
            return "";
        }
    }

    @Override
    public String toString() {
        return (pipeline + " " + String.join(" ", overrides)).strip();
    }
}
