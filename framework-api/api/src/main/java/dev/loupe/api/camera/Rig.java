package dev.loupe.api.camera;

import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;

/**
 * Several cameras that act as one central camera. A frame holds their images one below the other, flush left, and
 * bearings are in the rig's frame. The cameras' distances from the rig's centre are neglected, so they must be small
 * beside the scene's range.
 */
public final class Rig implements CameraModel {
    /** One camera of a rig. */
    public record Member(String name, CameraModel camera, Pose rigFromCamera) {}

    private final List<Member> members;
    private final int[] tops;
    private final int width;

    public Rig(List<Member> members) {
        this.members = List.copyOf(members);
        width = members.stream()
                .mapToInt(member -> member.camera().width())
                .max()
                .orElseThrow(() -> new IllegalArgumentException("a rig needs a camera"));
        tops = new int[members.size() + 1];
        for (int i = 0; i < members.size(); i++) {
            tops[i + 1] = tops[i] + members.get(i).camera().height();
        }
    }

    public List<Member> members() {
        return members;
    }

    /** The frame's row at which a member's image begins. */
    public int top(int member) {
        return tops[Objects.checkIndex(member, members.size())];
    }

    /** The member whose image holds a row of the frame. */
    public int memberAt(double y) {
        int member = 0;
        while (member + 1 < members.size() && y >= tops[member + 1] - 0.5) {
            member++;
        }
        return member;
    }

    /** A frame's image from one image a member; black beside those that are narrower. */
    public Image stack(List<Image> images) {
        ByteBuffer pixels = ByteBuffer.allocateDirect(Math.multiplyExact(width, height()));
        for (int i = 0; i < members.size(); i++) {
            Image image = images.get(i);
            CameraModel camera = members.get(i).camera();
            if (image.width() != camera.width() || image.height() != camera.height()) {
                throw new IllegalArgumentException("camera '" + members.get(i).name() + "' takes " + camera.width()
                        + "x" + camera.height() + " images, not " + image.width() + "x" + image.height());
            }
            ByteBuffer rows = image.pixels();
            for (int row = 0; row < image.height(); row++) {
                pixels.put((tops[i] + row) * width, rows, row * image.stride(), image.width());
            }
        }
        return new Image(pixels, width, height(), width);
    }

    /** A member's own part of a frame's image or mask, with no copy. */
    public Image imageOf(int member, Image stacked) {
        CameraModel camera = members.get(member).camera();
        return new Image(
                stacked.pixels().position(tops[member] * stacked.stride()).slice(),
                camera.width(),
                camera.height(),
                stacked.stride());
    }

    @Override
    public int width() {
        return width;
    }

    @Override
    public int height() {
        return tops[members.size()];
    }

    @Override
    public Vec3 unproject(double x, double y) {
        int i = memberAt(y);
        Member member = members.get(i);
        return x > member.camera().width()
                ? Vec3.NONE
                : member.rigFromCamera().rotation().apply(member.camera().unproject(x, y - tops[i]));
    }

    /** Where views overlap, into the camera that faces the point most directly. */
    @Override
    public boolean project(Vec3 pointInRig, double[] pixel) {
        double[] own = new double[2];
        double mostAhead = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < members.size(); i++) {
            Vec3 point = members.get(i).rigFromCamera().rotation().inverse().apply(pointInRig);
            if (point.z() > mostAhead && members.get(i).camera().project(point, own)) {
                mostAhead = point.z();
                pixel[0] = own[0];
                pixel[1] = own[1] + tops[i];
            }
        }
        return mostAhead > Double.NEGATIVE_INFINITY;
    }

    @Override
    public double pixelAngle(double x, double y) {
        int i = memberAt(y);
        return members.get(i).camera().pixelAngle(x, y - tops[i]);
    }

    /** That of the first camera. */
    @Override
    public double pixelAngle() {
        return members.get(0).camera().pixelAngle();
    }
}
