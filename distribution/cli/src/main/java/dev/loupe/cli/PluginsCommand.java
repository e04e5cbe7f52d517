package dev.loupe.cli;

import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.PartInfo;
import dev.loupe.runtime.PluginInfo;
import java.util.LinkedHashMap;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;

/** {@code loupe plugins}. */
@Command(name = "plugins", description = "List the plugins with their parts, and why any did not load.")
final class PluginsCommand extends PluginCommand {
    @Override
    boolean warnsOfBrokenPlugins() {
        return false;
    }

    @Override
    int call(Loupe loupe) {
        for (PluginInfo plugin : loupe.plugins()) {
            out().println((plugin.id() + " " + plugin.version()).strip()
                    + (plugin.description().isBlank() ? "" : ": " + plugin.description()));
            if (plugin.problem().isPresent()) {
                out().println("  NOT LOADED: " + plugin.jar() + ": "
                        + plugin.problem().get());
            } else {
                loupe.whyUnavailable(plugin).ifPresent(why -> out().println("  unavailable: " + why));
                loupe.parts().stream()
                        .filter(part -> part.plugin().equals(plugin.id()))
                        .collect(Collectors.groupingBy(
                                PartInfo::kind,
                                LinkedHashMap::new,
                                Collectors.mapping(PartInfo::name, Collectors.joining(", "))))
                        .forEach((kind, names) -> out().printf("  %-15s %s%n", kind, names));
            }
        }
        return ExitStatus.DONE;
    }
}
