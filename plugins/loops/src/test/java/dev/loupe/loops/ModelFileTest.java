package dev.loupe.loops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.input.InputException;
import dev.loupe.testkit.Samples;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelFileTest {
    private static final ModelFile FORMAT = new ModelFile("fabmap", Map.of("type", "brief", "bits", "256"));

    @TempDir
    private Path folder;

    private Path file;
    private FabMapModel model;

    @BeforeEach
    void save() throws IOException {
        Samples samples = new Samples(1);
        model = FabMapModel.learn(
                Stream.generate(() -> samples.descriptors(50)).limit(8).toList(), 0);
        file = folder.resolve("model");
        try (OutputStream out = Files.newOutputStream(file)) {
            FORMAT.write(out, model::write);
        }
    }

    @Test
    void aModelComesBackWholeEvenWhenItsDescriptorHasGainedAnOption() {
        FabMapModel loaded = new ModelFile("fabmap", Map.of("type", "brief", "bits", "256", "later", "1"))
                .read(file, FabMapModel::read);
        Descriptors probe = new Samples(2).descriptors(100);
        assertThat(loaded.dictionary().words(probe))
                .isEqualTo(model.dictionary().words(probe));
        assertThat(loaded.samples()).isEqualTo(model.samples());
        assertThat(loaded.cooccurrence().parents())
                .isEqualTo(model.cooccurrence().parents());
    }

    @Test
    void aModelForSomethingElseIsRefusedByName() {
        assertThatThrownBy(() -> new ModelFile("fabmap", Map.of("type", "orb")).read(file, FabMapModel::read))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("for descriptor 'brief'", "is 'orb'");
        assertThatThrownBy(() ->
                        new ModelFile("fabmap", Map.of("type", "brief", "bits", "512")).read(file, FabMapModel::read))
                .hasMessageContainingAll("bits=256", "bits=512");
        assertThatThrownBy(() -> new ModelFile("vocabulary-tree", FORMAT.descriptor()).read(file, VocabularyTree::read))
                .hasMessageContaining("for loopDetector 'fabmap'");
    }

    @Test
    void aCutOrChangedFileIsRefused() throws IOException {
        byte[] whole = Files.readAllBytes(file);
        for (int at = 12; at < whole.length; at += 97) {
            byte[] changed = whole.clone();
            changed[at] ^= 0x55;
            for (byte[] damaged : List.of(changed, Arrays.copyOf(whole, at))) {
                Files.write(file, damaged);
                assertThatThrownBy(() -> FORMAT.read(file, FabMapModel::read))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining("damaged");
            }
        }
    }
}
