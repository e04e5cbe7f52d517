package dev.loupe.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Base64;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PageTest {
    private static String page(String template, String title) throws IOException {
        StringWriter page = new StringWriter();
        Page.write(template, JsonNodeFactory.instance.objectNode().put("title", title), page);
        return page.toString();
    }

    @ParameterizedTest
    @ValueSource(strings = {"report.html", "compare.html"})
    void aPageHoldsItsScriptsAndStyles(String template) throws IOException {
        assertThat(page(template, "walk"))
                .contains("{\"title\":\"walk\"}")
                .doesNotContain("/* include")
                .doesNotContainPattern("<(script|link)[^>]*(src|href)=\"(?!data:)");
    }

    @Test
    void aUsersTextIsNeitherMarkupNorATemplate() throws IOException {
        assertThat(page("report.html", "</script> DATA /* include page.css */"))
                .isEqualTo(page("report.html", "walk")
                        .replace("\"walk\"", "\"\\u003c/script> DATA /* include page.css */\""));
    }

    @Test
    void numbersAreLittleEndianFloats() {
        assertThat(Base64.getDecoder().decode(Page.floats(DoubleStream.of(1, -2))))
                .containsExactly(0, 0, 0x80, 0x3f, 0, 0, 0, 0xc0);
    }
}
