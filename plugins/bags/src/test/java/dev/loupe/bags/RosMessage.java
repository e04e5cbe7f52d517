package dev.loupe.bags;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A message that can be written as ROS 1 and as ROS 2 do. {@code body} writes what follows the header. */
record RosMessage(String topic, String type, long stamp, Consumer<Bytes> body) {
    /** Little-endian fields; in CDR they are aligned, and strings end with a zero. */
    static final class Bytes {
        private final ByteArrayOutputStream out = new ByteArrayOutputStream();
        private final boolean cdr;

        Bytes(boolean cdr) {
            this.cdr = cdr;
        }

        Bytes number(int size, long... values) {
            for (long value : values) {
                while (cdr && out.size() % size != 0) {
                    out.write(0xEE);
                }
                IntStream.range(0, size).forEach(i -> out.write((int) (value >> 8 * i)));
            }
            return this;
        }

        Bytes doubles(double... values) {
            return number(
                    8, Arrays.stream(values).mapToLong(Double::doubleToLongBits).toArray());
        }

        Bytes raw(byte[] values) {
            out.writeBytes(values);
            return this;
        }

        Bytes array(byte[] values) {
            return number(4, values.length).raw(values);
        }

        Bytes string(String text) {
            return array((cdr ? text + "\0" : text).getBytes(StandardCharsets.ISO_8859_1));
        }

        Bytes time(long nanos) {
            return number(4, nanos / 1_000_000_000, nanos % 1_000_000_000);
        }

        int size() {
            return out.size();
        }

        byte[] toArray() {
            return out.toByteArray();
        }
    }

    static RosMessage image(
            String topic,
            long stamp,
            int width,
            int height,
            String encoding,
            boolean bigEndian,
            int step,
            byte[] data) {
        return new RosMessage(
                topic,
                "sensor_msgs/Image",
                stamp,
                out -> out.number(4, height, width)
                        .string(encoding)
                        .number(1, bigEndian ? 1 : 0)
                        .number(4, step)
                        .array(data));
    }

    static RosMessage compressed(String topic, long stamp, String format, byte[] data) {
        return new RosMessage(
                topic,
                "sensor_msgs/CompressedImage",
                stamp,
                out -> out.string(format).array(data));
    }

    /** {@code lens} is fx, fy, cx and cy. The projection's focal length is nine tenths of the lens's. */
    static RosMessage cameraInfo(
            String topic, int width, int height, double[] lens, String model, double... distortion) {
        return cameraInfo(topic, width, height, lens, new long[6], model, distortion);
    }

    /** {@code region} is the binning across and down, then the left, top, height and width of the region. */
    static RosMessage cameraInfo(
            String topic, int width, int height, double[] lens, long[] region, String model, double... distortion) {
        return new RosMessage(
                topic,
                "sensor_msgs/CameraInfo",
                1,
                out -> out.number(4, height, width)
                        .string(model)
                        .number(4, distortion.length)
                        .doubles(distortion)
                        .doubles(lens[0], 0, lens[2], 0, lens[1], lens[3], 0, 0, 1)
                        .doubles(1, 0, 0, 0, 1, 0, 0, 0, 1)
                        .doubles(0.9 * lens[0], 0, lens[2], 0, 0, 0.9 * lens[1], lens[3], 0, 0, 0, 1, 0)
                        .number(4, region)
                        .number(1, 0));
    }

    byte[] encoded(boolean cdr) {
        Bytes out = new Bytes(cdr);
        body.accept((cdr ? out : out.number(4, 7)).time(stamp).string("camera"));
        return new Bytes(false)
                .raw(cdr ? new byte[] {0, 1, 0, 0} : new byte[0])
                .raw(out.toArray())
                .toArray();
    }
}
