package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import dev.loupe.runtime.PartInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManualIT {
    private static String section(PartInfo part) {
        StringBuilder text = new StringBuilder("\n### " + part.kind() + " `" + part.name() + "`\n\n" + part.doc()
                + " From the plugin `" + part.plugin() + "`.");
        part.offers().forEach(capability -> text.append(" It " + capability.phrase() + "."));
        text.append(part.uses().isEmpty() ? "\n" : " It uses the pipeline's " + String.join(", ", part.uses()) + ".\n");
        text.append(
                part.options().isEmpty()
                        ? ""
                        : "\n| option | default | values | meaning |\n| --- | --- | --- | --- |\n");
        part.options()
                .forEach(option -> text.append(Manual.row(Stream.of(
                        "`" + option.name() + "`",
                        option.defaultValue().map(value -> "`" + value + "`").orElse("required"),
                        option.allowed(),
                        option.doc()))));
        return text.toString();
    }

    @Test
    void theReferenceOfPartsIsCurrent() throws IOException {
        StringBuilder page = new StringBuilder(
                "# Reference of parts\n\nGenerated from the parts' own declarations. `loupe describe NAME` prints the same for what is installed.\n");
        Scenes.LOUPE.parts().stream()
                .collect(Collectors.groupingBy(
                        PartInfo::kind,
                        LinkedHashMap::new,
                        Collectors.mapping(ManualIT::section, Collectors.joining())))
                .forEach((kind, sections) -> page.append("\n## " + kind + "\n" + sections));
        Manual.assertCurrent("parts.md", page.toString());
    }

    @Test
    void theSchemaAcceptsEveryPipelineAndNoMistake() throws IOException {
        JsonSchema schema = JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                .getSchema(Invocation.here("schema").exits(0).out());
        ObjectMapper json = new ObjectMapper();
        for (String name : Scenes.LOUPE.pipelines()) {
            assertThat(schema.validate(
                            json.readTree(Scenes.LOUPE.pipeline(name, List.of()).toJson())))
                    .isEmpty();
        }
        assertThat(schema.validate(json.readTree(
                        "{\"extends\": \"lim\", \"detector\": {\"threshold\": 15}, \"optimizer\": \"g2o\"}")))
                .isEmpty();
        for (String wrong : List.of(
                "\"fsat\"",
                "{\"type\": \"fast\", \"threshold\": 0}",
                "{\"type\": \"fast\", \"octaves\": 2}",
                "{\"levels\": 1.5}")) {
            assertThat(schema.validate(json.readTree("{\"detector\": " + wrong + "}")))
                    .isNotEmpty();
        }
    }

    @Test
    void theManualOfCommandsNamesEveryCommandAndOption() throws IOException {
        String page = Files.readString(Manual.page("commands.md"));
        new picocli.CommandLine(Main.class).getSubcommands().forEach((name, command) -> {
            assertThat(page).contains("loupe " + name);
            command.getCommandSpec()
                    .options()
                    .forEach(option -> assertThat(page).contains(option.longestName()));
        });
    }
}
