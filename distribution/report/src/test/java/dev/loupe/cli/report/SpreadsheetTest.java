package dev.loupe.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpreadsheetTest {
    private static String written(String cell) throws IOException {
        StringWriter text = new StringWriter();
        Spreadsheet.write(List.of(Map.of("name", cell)), text);
        List<CSVRecord> rows =
                CSVParser.parse(text.toString(), CSVFormat.DEFAULT).getRecords();
        assertThat(rows).hasSize(2);
        assertThat(rows.get(0)).containsExactly("name");
        return rows.get(1).get(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"walk.mp4", "a=b", "one, \"two\"", "two\nlines", "0.25"})
    void ordinaryCellsReadBackUnchanged(String cell) throws IOException {
        assertThat(written(cell)).isEqualTo(cell);
    }

    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+1", "-x", "@home", "  =1", "\uFF1D1"})
    void aCellThatWouldBeAFormulaBecomesText(String cell) throws IOException {
        assertThat(written(cell)).isEqualTo("'" + cell);
    }

    @Test
    void soDoesWhatFollowsASemicolon() throws IOException {
        assertThat(written("a;=1+1")).isEqualTo("a;'=1+1");
    }
}
