package dev.loupe.cli.compare;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.cli.batch.Identity;
import dev.loupe.cli.batch.Outcome;
import dev.loupe.cli.task.LocalStorage;
import dev.loupe.cli.task.Places;
import dev.loupe.cli.task.Task;
import dev.loupe.runtime.Loupe;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One run of a comparison. Its id names its folder, and changes with all that decides its result. */
public record Trial(String id, String pipeline, String input, List<String> overrides, int seed, List<String> options) {
    /** In the same order wherever the command runs, so that shards agree. */
    public static List<Trial> all(
            Loupe loupe,
            List<String> pipelines,
            List<String> inputs,
            List<List<String>> grid,
            int seeds,
            List<String> options) {
        Map<String, Trial> trials = new LinkedHashMap<>();
        List<String> passedOn = options.stream()
                .filter(option -> !option.startsWith("--threads"))
                .toList();
        String decisive = passedOn.stream().map(Trial::withContent).toList().toString();
        for (String input : inputs) {
            for (String pipeline : pipelines) {
                for (List<String> overrides : grid) {
                    String source = Places.withoutPassword(input);
                    String resolved = resolved(loupe, pipeline, overrides);
                    String identity = String.join("\n", pipeline, source, overrides.toString(), decisive, resolved);
                    String stem = pipeline.replaceAll("(?s).*[/\\\\]|\\.json$|\\W", "") + "-"
                            + Identity.hashOf(identity.getBytes(StandardCharsets.UTF_8));
                    for (int seed = 0; seed < seeds; seed++) {
                        String id = stem + "-" + seed;
                        trials.put(id, new Trial(id, pipeline, input, overrides, seed, passedOn));
                    }
                }
            }
        }
        return List.copyOf(trials.values());
    }

    /** A calibration or mask that has been corrected makes another run. */
    private static String withContent(String option) {
        File file = new File(option.substring(option.indexOf('=') + 1).replaceFirst("#[^/]*$", ""));
        try {
            return option.matches("(?s)--(camera|mask)=.*") && file.isFile()
                    ? option + Identity.hashOf(Files.readAllBytes(file.toPath()))
                    : option;
        } catch (IOException e) {
            throw InputException.of(file.toPath(), e);
        }
    }

    /** A combination that is refused will say why in its row. */
    private static String resolved(Loupe loupe, String pipeline, List<String> overrides) {
        try {
            return loupe.pipeline(pipeline, overrides).toJson();
        } catch (InputException refused) {
            return "";
        }
    }

    Path folderIn(Path out) {
        return out.resolve("runs").resolve(id);
    }

    public Outcome outcomeIn(Path out) {
        return Outcome.of(new LocalStorage(), folderIn(out).toString());
    }

    public Task task(Path out) {
        List<String> arguments = new ArrayList<>(
                List.of("run", "--no-pictures", "--checkpoint=1e8", "--pipeline=" + pipeline, "--seed=" + seed));
        overrides.forEach(override -> arguments.add("--set=" + override));
        arguments.addAll(options);
        String folder = Places.absolute(folderIn(out).toString());
        return new Task(arguments, Map.of(), List.of(input), folder);
    }

    String variant() {
        return (pipeline + " " + String.join(" ", overrides)).strip();
    }

    public String label() {
        return variant() + ", seed " + seed + ", on " + InputFormat.nameOf(input);
    }
}
