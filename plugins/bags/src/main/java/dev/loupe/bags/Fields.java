package dev.loupe.bags;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Reads a message's or a record's fields in turn. Each method throws BufferUnderflowException if the bytes run out. */
final class Fields {
    private static final int CDR_HEADER = 4;
    private static final int ZSTD = 0x28B52FFD;
    private static final long NANOS = 1_000_000_000;

    private final ByteBuffer bytes;

    /** Numbers start at a multiple of their size, up to this. It is 1 for packed fields. */
    private final int alignment;

    private Fields(ByteBuffer bytes, int alignment) {
        this.bytes = bytes;
        this.alignment = alignment;
    }

    /** Little-endian with no padding, as in ROS 1's messages and in both kinds of record. */
    static Fields packed(byte[] data) {
        return new Fields(ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN), 1);
    }

    /**
     * ROS 2's messages. The header gives the byte order and the version of CDR, the second of which aligns to four
     * bytes at most.
     */
    static Fields ofCdr(byte[] data) {
        ByteBuffer all = ByteBuffer.wrap(ByteBuffer.wrap(data).getInt() == ZSTD ? unpacked(data) : data);
        int kind = all.getInt() >>> 16;
        ByteOrder order = kind % 2 == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        return new Fields(all.slice(CDR_HEADER, all.remaining()).order(order), kind >= 6 ? 4 : 8);
    }

    /** ROS 2's recorder can compress each message. One that is damaged comes out empty, and so runs out. */
    private static byte[] unpacked(byte[] data) {
        try (InputStream in = new ZstdInputStreamNoFinalizer(new ByteArrayInputStream(data))) {
            return in.readNBytes(Section.MAX_RECORD_BYTES);
        } catch (IOException damaged) {
            return new byte[0];
        }
    }

    private ByteBuffer aligned(int size) {
        int padding = Math.floorMod(-bytes.position(), Math.min(size, alignment));
        return bytes.position(Math.min(bytes.limit(), bytes.position() + padding));
    }

    boolean hasMore() {
        return bytes.hasRemaining();
    }

    int uint8() {
        return Byte.toUnsignedInt(bytes.get());
    }

    int uint16() {
        return aligned(2).getChar();
    }

    int int32() {
        return aligned(4).getInt();
    }

    long uint32() {
        return Integer.toUnsignedLong(int32());
    }

    long int64() {
        return aligned(8).getLong();
    }

    double[] doubles(long count) {
        double[] values = new double[fitting(count, Double.BYTES)];
        Arrays.setAll(values, i -> aligned(Double.BYTES).getDouble());
        return values;
    }

    /** Bytes that follow their count. */
    byte[] array() {
        byte[] values = new byte[fitting(uint32(), 1)];
        bytes.get(values);
        return values;
    }

    /** A damaged count must not set memory aside. */
    private int fitting(long count, int size) {
        if (count * size > bytes.remaining()) {
            throw new BufferUnderflowException();
        }
        return (int) count;
    }

    /** CDR ends its strings with a zero. */
    String string() {
        return new String(array(), StandardCharsets.UTF_8).replace("\0", "");
    }

    /** Seconds and nanoseconds, as nanoseconds. */
    long time() {
        return uint32() * NANOS + uint32();
    }

    /** Reads a {@code std_msgs/Header}, and returns its stamp. Only ROS 1 has a sequence number before it. */
    long header() {
        if (alignment == 1) {
            int32();
        }
        long stamp = time();
        string();
        return stamp;
    }
}
