package dev.loupe.bags;

import dev.loupe.api.input.InputException;
import dev.loupe.opencv.EncodedImage;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.opencv.core.CvException;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * A {@code sensor_msgs/Image} or {@code CompressedImage}. Its methods throw InputException if it cannot be decoded.
 *
 * @param name stands for it in errors
 */
record ImageMessage(String name, Bag.Message message) {

    static boolean canDecode(Bag.Topic topic) {
        return topic.isReadable() && topic.type().matches("sensor_msgs/(Compressed)?Image");
    }

    /** With 8 or 16 bits. */
    Mat grey(Mats mats) {
        Mat picture = decode(false, mats);
        return picture.channels() == 1 ? picture : PixelEncoding.convert(picture, Imgproc.COLOR_BGR2GRAY, mats);
    }

    /** Grey or blue, green and red, with 8 or 16 bits. */
    Mat colour(Mats mats) {
        return decode(true, mats);
    }

    private Mat decode(boolean colour, Mats mats) {
        OpenCv.load();
        try {
            Fields fields = message.fields();
            fields.header();
            return message.topic().type().endsWith("CompressedImage")
                    ? compressed(fields, colour, mats)
                    : raw(fields, mats);
        } catch (BufferUnderflowException e) {
            throw new InputException(name + ": the message is cut short", e);
        } catch (CvException e) {
            throw new InputException(name + ": its size does not suit its encoding", e);
        }
    }

    /**
     * The format is a codec's name, or reads like {@code rgb8; jpeg compressed bgr8}: the camera's encoding, the codec,
     * and what was compressed.
     */
    private Mat compressed(Fields fields, boolean colour, Mats mats) {
        String format = fields.string();
        if (format.matches("(?is).*(h26[45]|hevc|compressedDepth).*")) {
            throw new InputException(name + ": the format '" + format + "' cannot be read; JPEG and PNG can");
        }
        EncodedImage image = new EncodedImage(name, fields.array());
        boolean mosaic = format.startsWith("bayer_");
        boolean swapped = format.contains("compressed rgb");
        Mat picture = colour || mosaic || swapped ? image.colour(mats) : image.grey(mats);
        if (mosaic && picture.channels() == 1) {
            return PixelEncoding.named(format.split(";", 2)[0].strip(), name).toBgr(picture, mats);
        }
        return swapped && picture.channels() == 3
                ? PixelEncoding.convert(picture, Imgproc.COLOR_RGB2BGR, mats)
                : picture;
    }

    private Mat raw(Fields fields, Mats mats) {
        int height = fields.int32();
        int width = fields.int32();
        String named = fields.string();
        PixelEncoding encoding = PixelEncoding.named(named, name);
        ByteOrder order = fields.uint8() == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        long step = fields.uint32();
        byte[] data = fields.array();
        long rows = encoding.rows(height);
        long rowBytes = (long) width * CvType.ELEM_SIZE(encoding.type());
        boolean fits = step >= rowBytes && rows <= data.length && step * (rows - 1) + rowBytes <= data.length;
        if (width < 1 || height < 1 || !fits) {
            throw new InputException(name + ": " + data.length + " bytes in rows of " + step + " are no " + named
                    + " image of " + width + "x" + height);
        }
        ByteBuffer packed = ByteBuffer.allocate((int) (rows * rowBytes)).order(order);
        for (int row = 0; row < rows; row++) {
            packed.put(data, (int) (row * step), (int) rowBytes);
        }
        Mat stored = mats.own(new Mat((int) rows, width, encoding.type()));
        if (stored.depth() == CvType.CV_8U) {
            stored.put(0, 0, packed.array());
        } else {
            short[] values = new short[packed.capacity() / 2];
            packed.flip().asShortBuffer().get(values);
            stored.put(0, 0, values);
        }
        return encoding.toBgr(stored, mats);
    }
}
