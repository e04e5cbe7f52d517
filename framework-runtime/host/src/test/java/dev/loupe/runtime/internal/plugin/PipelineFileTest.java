package dev.loupe.runtime.internal.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.api.input.InputException;
import dev.loupe.runtime.internal.config.PipelineReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PipelineFileTest {
    @TempDir
    private static Path folder;

    private static InstalledPlugins installed;

    @BeforeAll
    static void open() throws IOException {
        new PluginJar("fakes")
                .withFakeParts()
                .text("pipelines/base.json", PluginJar.BASE)
                .write(folder.resolve("fakes.jar"));
        installed = new InstalledPlugins(List.of(folder), List.of(), "1.0.0");
    }

    @AfterAll
    static void close() {
        installed.close();
    }

    private static String write(String name, String json) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), json.replace('\'', '"')).toString();
    }

    private static JsonNode resolve(String pipeline, String... overrides) throws IOException {
        return new ObjectMapper()
                .readTree(PipelineReader.read(installed.catalog(), pipeline, List.of(overrides))
                        .toJson());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {"{'share': 0.9}|7|0.9", "{'type': 'corners', 'share': 0.9}|7|0.9", "'corners'|20|0.5"})
    void anObjectChangesOptionsAndABareTypeResetsThem(String detector, int threshold, double share) throws IOException {
        JsonNode json = resolve(write("child.json", "{'extends': 'base', 'detector': " + detector + "}"));
        assertThat(json.at("/detector/threshold").asInt()).isEqualTo(threshold);
        assertThat(json.at("/detector/share").asDouble()).isEqualTo(share);
    }

    @Test
    void filesExtendTheirNeighboursAndOverridesComeLast() throws IOException {
        write("sub/parent.json", "{'extends': 'base', 'seed': 4, 'tracker': {'starter': {'samples': 5}}} // a comment");
        JsonNode json = resolve(
                write("sub/child.json", "{'extends': 'parent.json', 'detector': {'threshold': 8},}"),
                "detector.threshold=9",
                "detector.spread=strongest");
        assertThat(json.at("/detector").toString())
                .isEqualTo("{\"type\":\"corners\",\"threshold\":9,\"share\":0.5,\"spread\":\"strongest\"}");
        assertThat(json.at("/tracker/starter").toString()).isEqualTo("{\"type\":\"from-bearings\",\"samples\":5}");
        assertThat(json.at("/seed").asInt()).isEqualTo(4);
        assertThat(json.at("/optimizer").asText()).isEqualTo("none");
        assertThat(resolve(write("resolved.json", json.toString()))).isEqualTo(json);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'detector': 'cornrs'|$.detector|did you mean 'corners'? Valid names, nearest first: corners, blobs
            'detecter': 'corners'|$.detecter|did you mean 'detector'?
            'detector': {'treshold': 3}|$.detector.treshold|did you mean 'threshold'?
            'detector': {'type': 'blobs', 'threshold': 3}|$.detector.threshold|detector 'blobs' has no option
            'detector': {'threshold': 300}|$.detector.threshold|a whole number from 1 to 255, not 300
            'detector': {'threshold': 2.5}|$.detector.threshold|a whole number
            'detector': {'threshold': '3'}|$.detector.threshold|a whole number
            'detector': {'threshold': {'type': 3}}|$.detector.threshold|a whole number
            'detector': {'share': null}|$.detector.share|a number, not null
            'detector': {'spread': 'wide'}|$.detector.spread|one of even-grid, strongest
            'detector': 4|$.detector|expected the name of a detector
            'detector': 'none'|$.detector|tracker 'follower' needs its detector, which is 'none' or not given. These would fit: blobs, corners
            'detector': 'blobs'|$.detector|cycle: detector -> tracker -> detector
            'mapStore': 'none'|$.mapStore|every pipeline needs its mapStore
            'optimizer': {'steps': 1}|$.optimizer|an object that names none
            'poseSolver': 'from-bearings'|$.poseSolver|poseSolver 'from-bearings' cannot serve tracker 'follower', which needs one that poses a camera against 3D points. These would fit: from-points
            'tracker': {'starter': 'from-points'}|$.tracker.starter|These would fit: from-bearings
            'tracker': {'starter': {'sample': 1}}|$.tracker.starter.sample|did you mean 'samples'?
            'schema': 2|$.schema|reads schema 1, not 2
            'seed': 'x'|$.seed|a whole number
            'seed': 1, 'seed': 2|line 1|Duplicate field
            'seed' 1|line 1|not valid JSON
            """)
    void aMistakeIsNamedWithItsFileAndPath(String entry, String where, String what) throws IOException {
        String file = write("wrong.json", "{'extends': 'base', " + entry + "}");
        assertThatThrownBy(() -> PipelineReader.read(installed.catalog(), file, List.of()))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith(file)
                .hasMessageContainingAll(where, what);
    }

    @Test
    void aCycleOrAMissingParentIsNamed() throws IOException {
        write("b.json", "{'extends': './a.json'}");
        String cyclic = write("a.json", "{'extends': 'b.json'}");
        assertThatThrownBy(() -> resolve(cyclic))
                .hasMessageContaining("b.json: $.extends")
                .hasMessageMatching(".*cycle: .*a.json -> .*b.json -> .*a.json");
        String orphan = write("orphan.json", "{'extends': 'bse'}");
        assertThatThrownBy(() -> resolve(orphan))
                .hasMessageContainingAll("orphan.json: $.extends", "did you mean 'base'?");
    }

    @Test
    void aWrongOverrideIsBlamedOnItself() {
        assertThatThrownBy(() -> resolve("base", "detector.threshold=0"))
                .hasMessageStartingWith("--set detector.threshold=0: $.detector.threshold");
        assertThatThrownBy(() -> resolve("base", "detector")).hasMessageContaining("expected PATH=VALUE");
        assertThatThrownBy(() -> resolve("base", "detector.threshold=13", "detector.share=2"))
                .hasMessageContaining("13 needs a share up to 1");
    }
}
