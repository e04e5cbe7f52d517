package dev.loupe.toolkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.optimize.SolverReport;
import dev.loupe.api.optimize.SolverSettings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;

class LeastSquaresTest {
    @Test
    void aLineIsFittedWithItsSigmasAndAnUnmeasuredUnknownStays() {
        NormalEquations equations = new NormalEquations(3);
        for (int x = -1; x <= 1; x++) {
            equations.addRow(new double[] {9, 1, x, 0}, 1, -(2 + 5 * x), 4);
        }
        assertThat(equations.solve(1).orElseThrow()).containsExactly(new double[] {1, 2.5, 0}, within(1e-6));
        assertThat(equations.solve(0).orElseThrow()).containsExactly(new double[] {2, 5, 0}, within(1e-6));
        assertThat(equations.sigmas()[0]).isCloseTo(Math.sqrt(1.0 / 12), within(1e-9));
        assertThat(equations.sigmas()[1]).isCloseTo(Math.sqrt(1.0 / 8), within(1e-9));
        assertThat(equations.sigmas()[2]).isGreaterThan(1e4);
    }

    @Test
    void aResidualThatIsNoNumberGivesNoStep() {
        NormalEquations equations = new NormalEquations(1);
        equations.addRow(new double[] {1}, 0, Double.NaN, 1);
        assertThat(equations.solve(0)).isEmpty();
    }

    @Test
    void dampingFollowsRosenbrocksValleyAndNeverRaisesTheCost() {
        Valley valley = new Valley();
        SolverReport report = LevenbergMarquardt.minimise(valley, SolverSettings.steps(100));
        assertThat(valley.at).containsExactly(new double[] {1, 1}, within(1e-6));
        assertThat(report.initialCost()).isCloseTo(24.2, within(1e-9));
        assertThat(valley.costs).isSortedAccordingTo(Comparator.reverseOrder()).hasSizeLessThan(report.steps());
        assertThat(LevenbergMarquardt.minimise(new Valley(), SolverSettings.steps(3))
                        .converged())
                .isFalse();
    }

    private static final class Valley implements LevenbergMarquardt.Problem {
        private final List<Double> costs = new ArrayList<>();
        private double[] at = {-1.2, 1};
        private double[] tried;

        private static double costAt(double[] p) {
            return Math.pow(10 * (p[1] - p[0] * p[0]), 2) + Math.pow(1 - p[0], 2);
        }

        @Override
        public double cost() {
            return costAt(at);
        }

        @Override
        public double tryStep(double damping) {
            NormalEquations equations = new NormalEquations(2);
            equations.addRow(new double[] {-20 * at[0], 10}, 0, 10 * (at[1] - at[0] * at[0]), 1);
            equations.addRow(new double[] {-1, 0}, 0, 1 - at[0], 1);
            double[] step = equations.solve(damping).orElseThrow();
            tried = new double[] {at[0] + step[0], at[1] + step[1]};
            return costAt(tried);
        }

        @Override
        public void accept() {
            at = tried;
            costs.add(cost());
        }
    }
}
