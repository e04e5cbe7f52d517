package dev.loupe.runtime.internal.map;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import org.junit.jupiter.api.Test;

class MapWriterTest {
    @Test
    void aNetworkShareGoesIntoThePathOfTheDatabasesAddress() {
        assertThat(MapWriter.address(URI.create("file://server/share/a%20b/map.loupe")))
                .isEqualTo("jdbc:sqlite:file:////server/share/a%20b/map.loupe");
        assertThat(MapWriter.address(URI.create("file:///C:/map.loupe"))).isEqualTo("jdbc:sqlite:file:///C:/map.loupe");
    }
}
