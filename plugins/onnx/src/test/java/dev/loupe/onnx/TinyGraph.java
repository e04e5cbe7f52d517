package dev.loupe.onnx;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a small ONNX model, which is a protocol buffer. The numbers are the fields of onnx.proto. */
final class TinyGraph {
    static final int FLOAT = 1;
    static final int INT64 = 7;

    private final List<byte[]> fields = new ArrayList<>(List.of(text(2, "tiny")));

    private static byte[] join(Stream<byte[]> parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        parts.forEach(out::writeBytes);
        return out.toByteArray();
    }

    private static byte[] varint(long value) {
        return value < 128
                ? new byte[] {(byte) value}
                : join(Stream.of(new byte[] {(byte) (value | 128)}, varint(value >> 7)));
    }

    private static byte[] number(int field, long value) {
        return join(Stream.of(varint(field << 3), varint(value)));
    }

    private static byte[] message(int field, byte[]... parts) {
        byte[] body = join(Stream.of(parts));
        return join(Stream.of(varint(field << 3 | 2), varint(body.length), body));
    }

    private static byte[] text(int field, String value) {
        return message(field, value.getBytes(StandardCharsets.UTF_8));
    }

    private TinyGraph port(int field, String name, int type, long... shape) {
        byte[] sizes = join(IntStream.range(0, shape.length)
                .mapToObj(i -> message(1, shape[i] < 0 ? text(2, name + i) : number(1, shape[i]))));
        fields.add(message(field, text(1, name), message(2, message(1, number(1, type), message(2, sizes)))));
        return this;
    }

    /** A negative size is free. */
    TinyGraph input(String name, long... shape) {
        return port(11, name, FLOAT, shape);
    }

    private void tensor(String name, int type, IntToDoubleFunction value, long... shape) {
        int count = (int) Arrays.stream(shape).reduce(1, (a, b) -> a * b);
        ByteBuffer raw = ByteBuffer.allocate(count * (type == FLOAT ? 4 : 8)).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < count; i++) {
            if (type == FLOAT) {
                raw.putFloat((float) value.applyAsDouble(i));
            } else {
                raw.putLong((long) value.applyAsDouble(i));
            }
        }
        fields.add(message(
                5,
                join(Arrays.stream(shape).mapToObj(size -> number(1, size))),
                number(2, type),
                text(8, name),
                message(9, raw.array())));
    }

    /** An output with fixed values. */
    TinyGraph constant(String name, int type, double[] values, long... shape) {
        tensor(name + ".value", type, i -> values[i], shape);
        fields.add(message(1, text(1, name + ".value"), text(2, name), text(4, "Identity")));
        return port(12, name, type, shape);
    }

    /** An output whose channel c is {@code gain} times pixel c of each 8x8 cell of "input", plus a bias. */
    TinyGraph cells(String name, int channels, double gain, IntToDoubleFunction bias) {
        tensor(name + ".weights", FLOAT, i -> i % 192 == i / 192 && i / 192 < 64 ? gain : 0, channels, 3, 8, 8);
        tensor(name + ".bias", FLOAT, bias, channels);
        fields.add(message(
                1,
                text(1, "input"),
                text(1, name + ".weights"),
                text(1, name + ".bias"),
                text(2, name),
                text(4, "Conv"),
                message(5, text(1, "strides"), number(8, 8), number(8, 8), number(20, 7))));
        return port(12, name, FLOAT, 1, channels, -1, -1);
    }

    void write(Path file) throws IOException {
        Files.write(file, join(Stream.of(number(1, 8), message(7, join(fields.stream())), message(8, number(2, 17)))));
    }
}
