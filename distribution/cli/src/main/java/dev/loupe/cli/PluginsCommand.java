package dev.loupe.cli;

import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.PartInfo;
import dev.loupe.runtime.PluginInfo;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Command;

@Command(
        name = "plugins",
        description = "List the plugins with their parts, and why any did not load.",
        subcommands = {InstallCommand.class, RemoveCommand.class})
final class PluginsCommand extends PluginCommand {
    /** The list itself names them. */
    @Override
    void warnOfBrokenPlugins(Loupe loupe) {}

    @Override
    int call(Loupe loupe) {
        for (PluginInfo plugin : loupe.plugins()) {
            out().println((plugin.id() + " " + plugin.version()).strip()
                    + (plugin.description().isBlank() ? "" : ": " + plugin.description()));
            if (plugin.problem().isPresent()) {
                String why = plugin.problem().get();
                out().println("  NOT LOADED: " + plugin.jar() + ": " + why);
                continue;
            }
            loupe.whyUnavailable(plugin).ifPresent(why -> out().println("  unavailable: " + why));
            Map<String, String> namesOfKind = new LinkedHashMap<>();
            for (PartInfo part : loupe.parts()) {
                if (part.plugin().equals(plugin.id())) {
                    namesOfKind.merge(part.kind(), part.name(), (names, name) -> names + ", " + name);
                }
            }
            namesOfKind.forEach((kind, names) -> out().printf("  %-15s %s%n", kind, names));
        }
        return ExitStatus.DONE;
    }
}
