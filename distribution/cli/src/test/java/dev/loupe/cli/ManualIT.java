package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import dev.loupe.runtime.PartInfo;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ManualIT {
    private static final Pattern LINK = Pattern.compile("\\]\\((?!https?:)([^)#]*)(?:#([^)]+))?\\)");
    private static final Pattern NAMED_PAGE = Pattern.compile("\\bdocs/[\\w/-]+\\.(md|json)\\b");

    private static String optionList(PartInfo part) {
        StringBuilder list = new StringBuilder();
        part.options().forEach(option -> {
            String fallback =
                    option.defaultValue().map(value -> "`" + value + "`").orElse("required");
            String values =
                    option.allowed().replace("a whole number from", "integer").replace("a number from ", "");
            String range = values.equals("true or false") ? "" : "; " + values;
            list.append("- `" + option.name() + "` (" + fallback + range + "): " + option.doc() + "\n");
        });
        return list.toString();
    }

    /** {@code lists} has the first part that had each list of options, so that no list is printed twice. */
    private static String section(PartInfo part, Map<String, String> lists) {
        String title = part.kind() + " `" + part.name() + "`";
        StringBuilder text = new StringBuilder("\n### " + title + "\n\n" + part.doc());
        part.offers().forEach(capability -> text.append(" It " + capability.phrase() + "."));
        text.append(part.uses().isEmpty() ? "" : " Uses: " + String.join(", ", part.uses()) + ".");
        text.append(" Plugin: `" + part.plugin() + "`.\n");
        if (!part.options().isEmpty()) {
            String list = optionList(part);
            String first = lists.putIfAbsent(list, title);
            text.append(first == null ? "\n" + list : "\nIts options are those of the " + first + ".\n");
        }
        return text.toString();
    }

    @Test
    void theReferenceOfPartsIsCurrent() throws IOException {
        StringBuilder page = new StringBuilder("""
                # Parts

                Generated from the parts' own declarations. `loupe describe NAME` prints the same for what is installed.
                "Uses" names the pipeline's slots that a part calls. Each option is followed by its default and its range.
                """);
        Map<String, List<PartInfo>> kinds = Scenes.LOUPE.parts().stream()
                .collect(Collectors.groupingBy(PartInfo::kind, LinkedHashMap::new, Collectors.toList()));
        Map<String, String> lists = new HashMap<>();
        kinds.forEach((kind, parts) -> {
            page.append("\n## " + kind + "\n");
            parts.forEach(part -> page.append(section(part, lists)));
        });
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
        Commands.under(Main.class).getSubcommands().forEach((name, command) -> {
            assertThat(page).contains("loupe " + name);
            command.getCommandSpec()
                    .options()
                    .forEach(option -> assertThat(page).contains(option.longestName()));
        });
    }

    @Test
    void everyLinkLeadsToAFileAndAHeading() throws IOException {
        List<String> broken = new ArrayList<>();
        for (Path page : Manual.pages()) {
            for (MatchResult link :
                    LINK.matcher(Files.readString(page)).results().toList()) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                if (!Files.exists(target)
                        || (link.group(2) != null && !anchors(target).contains(link.group(2)))) {
                    broken.add(Manual.CHECKOUT.relativize(page) + " " + link.group());
                }
            }
        }
        assertThat(broken).isEmpty();
    }

    /** As GitHub makes them from the headings. */
    private static List<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.matches("#+ .*"))
                .map(line ->
                        line.replaceAll("^#+ |[^\\w -]", "").replace(' ', '-').toLowerCase(Locale.ROOT))
                .toList();
    }

    @Test
    void theIndexListsEveryPage() throws IOException {
        Path docs = Manual.CHECKOUT.resolve("docs");
        String index = Files.readString(docs.resolve("README.md"));
        assertThat(Manual.pages())
                .filteredOn(page -> !page.endsWith("README.md"))
                .allSatisfy(page -> assertThat(index).contains("](" + docs.relativize(page) + ")"));
    }

    @Test
    void everyPageThatTheCodeNamesExists() throws IOException {
        Map<String, Path> named = new TreeMap<>();
        Files.walkFileTree(Manual.CHECKOUT, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                String name = folder.getFileName().toString();
                boolean generated = name.equals("target") || name.equals(".git") || name.equals(".cache");
                return generated ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
                if (attributes.isRegularFile()
                        && file.getFileName().toString().matches("[^.]+(\\.(java|js|html|json|xml|md))?")) {
                    NAMED_PAGE
                            .matcher(Files.readString(file, StandardCharsets.ISO_8859_1))
                            .results()
                            .forEach(page -> named.put(page.group(), file));
                }
                return FileVisitResult.CONTINUE;
            }
        });
        assertThat(named)
                .isNotEmpty()
                .allSatisfy((page, file) -> assertThat(Manual.CHECKOUT.resolve(page))
                        .as("named in " + file)
                        .exists());
    }
}
