package dev.loupe.cli;

import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.PartInfo;
import java.io.File;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "describe", description = "Show a part's options, or a pipeline with every default filled in.")
final class DescribeCommand extends PluginCommand {
    @Parameters(
            paramLabel = "NAME",
            description = "A pipeline, a pipeline file, a part (fast, tracker.lim) or a slot (detector).")
    private String name = "";

    @Mixin
    private Overrides overrides = new Overrides();

    @Override
    int call(Loupe loupe) {
        List<PartInfo> parts = new File(name).isFile() ? List.of() : loupe.parts(name);
        if (loupe.pipelines().contains(name) || parts.isEmpty()) {
            out().print(loupe.pipeline(name, overrides.assignments()).toJson());
            if (!parts.isEmpty()) {
                err().println("For the parts of this name, describe "
                        + parts.stream().map(DescribeCommand::fullName).collect(Collectors.joining(" or ")));
            }
        } else {
            parts.forEach(this::describe);
        }
        return ExitStatus.DONE;
    }

    private static String fullName(PartInfo part) {
        return part.kind() + "." + part.name();
    }

    private void describe(PartInfo part) {
        out().println(part.kind() + " " + part.name() + " (plugin " + part.plugin() + ")");
        out().println("  " + part.doc());
        part.offers().forEach(capability -> out().println("  It " + capability.phrase() + "."));
        if (!part.uses().isEmpty()) {
            out().println("  It uses the pipeline's " + String.join(", ", part.uses()) + ".");
        }
        for (PartInfo.OptionInfo option : part.options()) {
            String initial = option.defaultValue().map(value -> " = " + value).orElse(", required");
            out().println("  " + option.name() + initial + "  (" + option.allowed() + ")");
            out().println("      " + option.doc());
        }
    }
}
