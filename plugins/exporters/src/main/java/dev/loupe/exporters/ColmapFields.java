package dev.loupe.exporters;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/** Writes the fields of COLMAP's files, which come in one order as text and as little-endian binary. */
final class ColmapFields {
    private final OutputStream out;
    private final boolean binary;
    private String separator = "";

    ColmapFields(OutputStream out, boolean binary) {
        this.out = out;
        this.binary = binary;
    }

    void begin(String columns, int rows) throws IOException {
        if (binary) {
            count(rows);
        } else {
            text("# " + columns).endRow();
        }
    }

    /** Text needs none. */
    ColmapFields count(int count) throws IOException {
        return binary ? whole(count, 8) : this;
    }

    ColmapFields whole(long value, int bytes) throws IOException {
        if (!binary) {
            return text(Long.toString(value));
        }
        for (int i = 0; i < bytes; i++) {
            out.write((int) (value >> (8 * i)));
        }
        return this;
    }

    ColmapFields named(String name, int number) throws IOException {
        return binary ? whole(number, 4) : text(name);
    }

    ColmapFields reals(double... values) throws IOException {
        if (!binary) {
            return text(Rows.of(values));
        }
        for (double value : values) {
            whole(Double.doubleToLongBits(value), 8);
        }
        return this;
    }

    ColmapFields text(String text) throws IOException {
        out.write((binary ? text + "\0" : separator + text).getBytes(StandardCharsets.UTF_8));
        separator = " ";
        return this;
    }

    ColmapFields endRow() throws IOException {
        if (!binary) {
            out.write('\n');
        }
        separator = "";
        return this;
    }
}
