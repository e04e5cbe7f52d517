package dev.loupe.api.optimize;

import dev.loupe.api.math.Pose;
import dev.loupe.api.plugin.Capability;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Further errors of a bundle problem or a pose graph, with unknowns of their own. Their squares are added to its cost,
 * under no loss. Only an optimiser that offers {@link Capability#RESIDUALS} takes them. Filled by one thread, then only
 * read.
 */
public final class Residuals {
    /** One error. It is differentiated numerically, so it must be smooth, and depend on its arguments alone. */
    @FunctionalInterface
    public interface Function {
        /** In sigmas, at the poses and the unknowns that its term names, in that order. */
        double error(List<Pose> worldFromCameras, double[] unknowns);
    }

    /** An error, with the numbers of the cameras or nodes, and of the unknowns, on which it depends. */
    public record Term(List<Integer> cameras, List<Integer> unknowns, Function function) {}

    private final List<Double> starts = new ArrayList<>();
    private final List<Term> terms = new ArrayList<>();

    public Residuals() {}

    /** A copy, to which more can be added. */
    public Residuals(Residuals other) {
        starts.addAll(other.starts);
        terms.addAll(other.terms);
    }

    /** Adds an unknown, such as a sensor's bias, and returns its number. */
    public int addUnknown(double start) {
        if (!Double.isFinite(start)) {
            throw new IllegalArgumentException("unknown " + starts.size() + " starts at " + start);
        }
        starts.add(start);
        return starts.size() - 1;
    }

    /** Adds an error. No camera and no unknown may be named twice. */
    public void add(List<Integer> cameras, List<Integer> unknowns, Function function) {
        unknowns.forEach(unknown -> Objects.checkIndex(unknown, starts.size()));
        if (Set.copyOf(cameras).size() < cameras.size() || Set.copyOf(unknowns).size() < unknowns.size()) {
            throw new IllegalArgumentException("a residual names a camera or an unknown twice");
        }
        terms.add(new Term(List.copyOf(cameras), List.copyOf(unknowns), function));
    }

    /** Where each unknown starts. */
    public List<Double> unknowns() {
        return Collections.unmodifiableList(starts);
    }

    public List<Term> terms() {
        return Collections.unmodifiableList(terms);
    }

    /** Refuses a camera that a problem does not have. */
    Residuals within(int cameraCount) {
        terms.forEach(term -> term.cameras().forEach(camera -> Objects.checkIndex(camera, cameraCount)));
        return this;
    }
}
