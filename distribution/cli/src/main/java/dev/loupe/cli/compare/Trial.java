package dev.loupe.cli.compare;

import dev.loupe.api.input.InputFormat;
import dev.loupe.cli.batch.Outcome;
import dev.loupe.cli.task.LocalStorage;
import dev.loupe.cli.task.Places;
import dev.loupe.cli.task.Task;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One run of a comparison.
 *
 * @param folder named by all that decides its result
 * @param options for {@code loupe run}
 */
public record Trial(Path folder, Variant variant, String input, int seed, List<String> options) {
    public Outcome outcome() {
        return Outcome.of(new LocalStorage(), folder.toString());
    }

    Task task() {
        List<String> arguments = new ArrayList<>(List.of(
                "run", "--no-pictures", "--checkpoint=1e8", "--pipeline=" + variant.pipeline(), "--seed=" + seed));
        variant.overrides().forEach(override -> arguments.add("--set=" + override));
        arguments.addAll(options);
        return new Task(arguments, Map.of(), List.of(input), Places.absolute(folder.toString()));
    }

    static Optional<Path> truthIn(List<String> options) {
        return options.stream()
                .filter(option -> option.startsWith("--truth="))
                .map(option -> Path.of(option.substring(option.indexOf('=') + 1)))
                .findFirst();
    }

    /** From the folder of all results. */
    public String link() {
        return "runs/" + folder.getFileName();
    }

    public String label() {
        return variant + ", seed " + seed + ", on " + InputFormat.nameOf(input);
    }
}
