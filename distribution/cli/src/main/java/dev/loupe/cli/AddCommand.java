package dev.loupe.cli;

import dev.loupe.api.input.InputException;
import dev.loupe.cli.batch.SparkCluster;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.PluginInfo;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** A checkout's launcher builds the plugin first; an install gets it from a second archive. */
@Command(name = "add", description = "Add an optional part: onnx, for the learned pipeline, or spark, for --master.")
final class AddCommand extends PluginCommand {
    private static final String ONNX = "onnx";

    @Parameters(paramLabel = "PLUGIN", description = "onnx or spark.")
    private String name = "";

    @Override
    int call(Loupe loupe) {
        if (name.equals("spark")) {
            if (!SparkCluster.isInstalled(home())) {
                throw new InputException("Spark is not installed. " + howToAdd(name));
            }
            out().println("Spark is installed. Use it with --master URL; docs/how-to/batch.md says how");
            return ExitStatus.DONE;
        }
        if (!name.equals(ONNX)) {
            throw new InputException("there is no optional plugin '" + name + "'; there are onnx and spark");
        }
        PluginInfo plugin = onnx(loupe)
                .orElseThrow(() -> new InputException("the onnx plugin is not installed. " + howToAdd(ONNX)));
        Optional<String> problem = plugin.problem().or(() -> loupe.whyUnavailable(plugin));
        if (problem.isPresent()) {
            throw new InputException("the onnx plugin cannot be used: " + problem.get());
        }
        out().println(
                        "the onnx plugin is installed. Use it with --pipeline learned --models DIR; docs/how-to/learned.md says where to get the models");
        return ExitStatus.DONE;
    }

    private static Optional<PluginInfo> onnx(Loupe loupe) {
        return loupe.plugins().stream()
                .filter(plugin -> plugin.id().equals(ONNX))
                .findFirst();
    }

    static String howToAdd(String part) {
        String archive = "loupe-" + part + "-" + Loupe.version() + (part.equals(ONNX) ? "-PLATFORM" : "") + ".tar.gz";
        return "In a checkout, run './loupe add " + part + "'. For an installed copy, unpack " + archive
                + " where its own archive was unpacked";
    }

    /** The same refusal, with the remedy if it is about something of a missing optional plugin. */
    static InputException withHint(InputException refusal, Loupe loupe) {
        boolean named = String.valueOf(refusal.getMessage()).matches("(?s).*'(learned|xfeat|lighterglue)'.*");
        return named && onnx(loupe).isEmpty()
                ? new InputException(
                        refusal.getMessage() + "\n  It comes with the optional onnx plugin. " + howToAdd(ONNX), refusal)
                : refusal;
    }
}
