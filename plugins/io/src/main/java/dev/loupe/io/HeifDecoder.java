package dev.loupe.io;

import dev.loupe.opencv.EncodedImage;
import dev.loupe.opencv.Mats;
import java.nio.ByteBuffer;
import java.util.List;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.BytePointer;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Size;

/** Puts a HEIF photo together from its HEVC tiles. */
final class HeifDecoder {
    private HeifDecoder() {}

    /** Upright, with 8 bits: blue, green and red, or grey. */
    static Mat decode(Heif heif, boolean colour, Mats mats) {
        int item = heif.primary();
        boolean grid = heif.type(item).equals("grid");
        List<Integer> tiles = grid ? heif.sources(item) : List.of(item);
        int columns = grid ? Byte.toUnsignedInt(heif.data(item)[3]) + 1 : 1;
        Size size = heif.size(item);
        Size step = heif.size(tiles.get(0));
        int rows = tiles.size() / columns;
        if (step.width * columns < size.width || step.height * rows < size.height) {
            throw new IllegalArgumentException("its tiles do not cover it");
        }
        Mat whole = mats.own(new Mat(size, colour ? CvType.CV_8UC3 : CvType.CV_8UC1));
        try (PlaneConverter converter = new PlaneConverter()) {
            for (int i = 0; i < tiles.size(); i++) {
                int row = i / columns;
                Point start = new Point(i % columns * step.width, row * step.height);
                Point end = new Point(
                        Math.min(size.width, start.x + step.width), Math.min(size.height, start.y + step.height));
                if (start.x < size.width && start.y < size.height) {
                    paste(tile(heif, tiles.get(i), converter), colour, new Rect(start, end), whole);
                }
            }
        }
        return upright(heif, mats.own(whole.submat(heif.crop())), mats);
    }

    private static void paste(Planes planes, boolean colour, Rect place, Mat whole) {
        if (planes.luma().width() < place.width || planes.luma().height() < place.height) {
            throw new IllegalArgumentException("a tile is smaller than it says");
        }
        try (Mats mats = new Mats()) {
            Mat tile = colour ? planes.colour(mats) : planes.grey(mats);
            mats.own(tile.submat(0, place.height, 0, place.width)).copyTo(mats.own(whole.submat(place)));
        }
    }

    private static Mat upright(Heif heif, Mat stored, Mats mats) {
        Mat picture = mats.own(stored.clone());
        for (Box property : heif.properties(heif.primary())) {
            if (property.type().equals("irot")) {
                picture = Display.turn(picture, heif.quarterTurns(), mats);
            } else if (property.type().equals("imir")) {
                // 0 exchanges top and bottom, as it does for OpenCV.
                Core.flip(picture, picture, property.body().get(0) & 1);
            }
        }
        return picture;
    }

    private static Planes tile(Heif heif, int item, PlaneConverter converter) {
        ByteBuffer settings = Box.first(heif.properties(item), "hvcC")
                .orElseThrow(() ->
                        new IllegalArgumentException("its picture is of the kind '" + heif.type(item) + "', not HEVC"));
        byte[] data = heif.data(item);
        avutil.av_log_set_level(avutil.AV_LOG_QUIET);
        AVCodec hevc = avcodec.avcodec_find_decoder(avcodec.AV_CODEC_ID_HEVC);
        AVCodecContext codec = avcodec.avcodec_alloc_context3(hevc);
        AVPacket packet = avcodec.av_packet_alloc();
        AVFrame picture = avutil.av_frame_alloc();
        try {
            BytePointer extra =
                    new BytePointer(avutil.av_mallocz((long) settings.limit() + avcodec.AV_INPUT_BUFFER_PADDING_SIZE));
            codec.extradata(extra.put(settings.array(), settings.arrayOffset(), settings.limit()))
                    .extradata_size(settings.limit());
            codec.thread_count(1).max_pixels(EncodedImage.MAX_PIXELS);
            if (data.length == 0
                    || avcodec.avcodec_open2(codec, hevc, (AVDictionary) null) < 0
                    || avcodec.av_new_packet(packet, data.length) < 0) {
                throw new IllegalArgumentException("its decoder does not start");
            }
            packet.data().put(data);
            if (avcodec.avcodec_send_packet(codec, packet) < 0
                    || avcodec.avcodec_send_packet(codec, null) < 0
                    || avcodec.avcodec_receive_frame(codec, picture) < 0) {
                throw new IllegalArgumentException("a tile is damaged");
            }
            describeColours(heif.properties(item), picture);
            describeColours(heif.properties(heif.primary()), picture);
            return converter.convert(picture);
        } finally {
            avutil.av_frame_free(picture);
            avcodec.av_packet_free(packet);
            avcodec.avcodec_free_context(codec);
        }
    }

    /** The container's word goes before the bitstream's. Both use the numbers of ITU-T H.273, as FFmpeg does. */
    private static void describeColours(List<Box> properties, AVFrame picture) {
        for (Box box : properties) {
            ByteBuffer body = box.body();
            if (box.type().equals("colr") && Box.text(body).startsWith("nclx")) {
                picture.color_primaries(body.getChar(4))
                        .color_trc(body.getChar(6))
                        .colorspace(body.getChar(8));
                picture.color_range(body.get(10) < 0 ? avutil.AVCOL_RANGE_JPEG : avutil.AVCOL_RANGE_MPEG);
            }
        }
    }
}
