package dev.loupe.ejml;

import dev.loupe.api.optimize.BundleProblem;
import dev.loupe.api.optimize.Intrinsics;
import dev.loupe.api.optimize.PositionPrior;
import java.util.ArrayList;
import java.util.List;

/**
 * A linearised measurement in which no point takes part.
 *
 * @param places those of the unknowns that it depends on, in a vector of all unknowns
 * @param slopes its derivative by each
 */
record Prior(int[] places, double[] slopes, double residual, double weight) {
    /** Those of a problem at an estimate. A set of intrinsics counts as one more camera. */
    static List<Prior> all(BundleProblem problem, int[] unknownOfCamera, Cameras cameras, double[][] intrinsics) {
        List<Prior> priors = new ArrayList<>();
        for (int set = 0; set < intrinsics.length; set++) {
            Intrinsics prior = problem.intrinsics().get(set);
            int unknown = unknownOfCamera[problem.cameraCount() + set];
            for (int term = 0; term < prior.size(); term++) {
                double residual = intrinsics[set][term] - prior.value(term);
                priors.add(new Prior(
                        new int[] {6 * unknown + term}, new double[] {1}, residual, Math.pow(prior.sigma(term), -2)));
            }
        }
        for (PositionPrior prior : problem.positionPriors()) {
            // A step turns a camera about its centre, so only its shift counts.
            double[] slopes = new double[3];
            cameras.turn(prior.camera(), prior.direction())
                    .times(-1 / prior.sigma())
                    .store(slopes, 0);
            int first = 6 * unknownOfCamera[prior.camera()];
            int[] places = first < 0 ? new int[0] : new int[] {first, first + 1, first + 2};
            priors.add(new Prior(places, slopes, prior.error(cameras.poses().get(prior.camera())), 1));
        }
        return priors;
    }

    /** How far a step of all unknowns changes the residual. */
    double change(double[] step) {
        double sum = 0;
        for (int i = 0; i < places.length; i++) {
            sum += slopes[i] * step[places[i]];
        }
        return sum;
    }

    /** Adds it to a system's matrix, and to a right-hand side. */
    void addTo(BlockSystem system, double[] descent) {
        for (int i = 0; i < places.length; i++) {
            double weighted = weight * slopes[i];
            descent[places[i]] -= weighted * residual;
            for (int j = 0; j < places.length; j++) {
                if (places[j] <= places[i]) {
                    system.blocks()[system.at(places[i], places[j])] += weighted * slopes[j];
                }
            }
        }
    }
}
