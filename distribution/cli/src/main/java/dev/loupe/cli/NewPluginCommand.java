package dev.loupe.cli;

import com.google.common.io.Resources;
import dev.loupe.api.input.InputException;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.runtime.Loupe;
import java.io.IOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "new-plugin", description = "Write a Maven project with a working part, its test and a pipeline.")
final class NewPluginCommand extends PluginCommand {
    /** Each template, and where it goes. */
    private static final Map<String, String> FILES = Map.of(
            "pom.xml", "pom.xml",
            "README.md", "README.md",
            "parts/@KIND@.txt", "src/main/java/@FOLDER@/@Name@@KIND@.java",
            "Plugin.txt", "src/main/java/@FOLDER@/@Name@Plugin.java",
            "parts/@KIND@Test.txt", "src/test/java/@FOLDER@/@Name@@KIND@Test.java",
            "service.txt", "src/main/resources/META-INF/services/dev.loupe.api.plugin.LoupePlugin",
            "pipeline.json", "src/main/resources/pipelines/@NAME@.json");

    @Parameters(
            paramLabel = "NAME",
            description = "The name of the plugin, its part and its pipeline, such as my-corners.")
    private String name = "";

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The project's folder, which must be new or empty.")
    private Path out = Path.of("");

    @Option(
            names = "--slot",
            paramLabel = "SLOT",
            description =
                    "The kind of part: a pipeline's slot, featureExtractor, camera, input, calibration, exporter, telemetry, frameFilter, breakClassifier, imageSelector, check, postProcessor, residualSource or command. Default: ${DEFAULT-VALUE}.")
    private String slot = "detector";

    @Override
    int call(Loupe loupe) throws IOException {
        PartTemplate part = new PartTemplate(slot);
        checkName(loupe, part);
        String[] there = out.toFile().list();
        if (there != null && there.length > 0) {
            throw new InputException("--out " + out + " is not empty; name a new folder");
        }
        OutputFolder.open(out).together(folder -> {
            for (Map.Entry<String, String> file : FILES.entrySet()) {
                if (file.getKey().equals("pipeline.json") && !part.isInPipelines()) {
                    continue;
                }
                URL template = Resources.getResource(NewPluginCommand.class, "template/" + filled(file.getKey(), part));
                String text = filled(Resources.toString(template, StandardCharsets.UTF_8), part);
                folder.writeText(filled(file.getValue(), part), writer -> writer.write(text));
            }
        });
        out().println("wrote " + out + ". Build it there with 'mvn package', then add to a run:");
        out().println("  --plugins " + out.resolve("target") + (" " + part.use(name)).stripTrailing());
        return ExitStatus.DONE;
    }

    private void checkName(Loupe loupe, PartTemplate wanted) {
        if (!name.matches("[A-Za-z][A-Za-z0-9]*([-_][A-Za-z0-9]+)*")) {
            throw new InputException("'" + name
                    + "' cannot be a plugin's name; use letters, digits and hyphens, and start with a letter");
        }
        boolean taken = name.equals("none")
                || loupe.pipelines().contains(name)
                || loupe.plugins().stream().anyMatch(plugin -> plugin.id().equals(name))
                || loupe.parts().stream()
                        .anyMatch(part ->
                                part.name().equals(name) && wanted.places().contains(part.kind()));
        if (taken) {
            throw new InputException(
                    "'" + name + "' is taken by an installed plugin, " + slot + " or pipeline; choose another name");
        }
    }

    private String filled(String template, PartTemplate part) {
        String word = name.toLowerCase(Locale.ROOT).replaceAll("[-_]", "");
        String javaPackage = "example." + word + (javax.lang.model.SourceVersion.isKeyword(word) ? "_" : "");
        String home = home().toAbsolutePath().normalize().toString();
        String camelCase = Pattern.compile("(?:^|[-_])(.)")
                .matcher(name)
                .replaceAll(start -> start.group(1).toUpperCase(Locale.ROOT));
        return template.replace("@NAME@", name)
                .replace("@KIND@", part.kind())
                .replace("@SLOT@", slot)
                .replace("@CHOICE@", part.choice(name))
                .replace(" @USE@", (" " + part.use(name)).stripTrailing())
                .replace("@Name@", camelCase)
                .replace("@PACKAGE@", javaPackage)
                .replace("@FOLDER@", javaPackage.replace('.', '/'))
                .replace("@VERSION@", Loupe.version())
                .replace("@HOME@", home.replace("&", "&amp;").replace("<", "&lt;"));
    }
}
