//! The table of the built-in problems.

use proxpath::Model;

use super::Example;

macro_rules! file {
    ($name:literal) => {
        ($name, include_str!($name))
    };
}

const BOX: Example = Example {
    name: "box",
    about: "minimise x over [-1, 1]: the smallest problem there is",
    to_try: &["step", "checks", "explain sigma", "run"],
    file: file!("box.json"),
    model: None,
    flags: &[],
    custom: None,
};

const PRINTED: (&str, &str) = ("method", "printed");

#[rustfmt::skip]
pub const EXAMPLES: &[Example] = &[
    BOX,
    Example {
        name: "sparse", about: "an l1 term over a box, whose prox gives exact zeros", file: file!("sparse.json"),
        to_try: &["step 200", "print x, active"], ..BOX
    },
    Example {
        name: "polygon", about: "two variables and an l1 term, for pictures of the paths", file: file!("polygon.json"),
        to_try: &["step 400", "plot path"], ..BOX
    },
    Example {
        name: "eigenvalue", about: "a largest eigenvalue, 2 + sqrt 2, by a matrix inequality", file: file!("eigenvalue.json"),
        to_try: &["run", "certify"], ..BOX
    },
    Example {
        name: "cycle5", about: "Max-Cut of the 5-cycle: (25 + 5 sqrt 5)/8", file: file!("cycle5.txt"),
        to_try: &["run", "print X, eig(X)", "certify"], ..BOX
    },
    Example {
        name: "petersen", about: "Max-Cut of the Petersen graph: 25/2", file: file!("petersen.txt"),
        to_try: &["run", "plot Delta", "print labels, cut"], ..BOX
    },
    Example {
        name: "kcut", about: "Max-3-Cut of a wheel with five spokes", file: file!("wheel.txt"), model: Some(Model::MaxKCut(3)),
        to_try: &["step 700", "print X, labels"], ..BOX
    },
    Example {
        name: "cluster", about: "max-norm clustering of three groups, two links flipped", file: file!("friends.csv"),
        to_try: &["step 800", "plot clusters"], ..BOX
    },
    Example {
        name: "erratum1", about: "c_beta is above the 1/23 that Theorem 2 allows",
        to_try: &["print c_beta, 1/23, 1849/41849", "explain c_beta"], ..BOX
    },
    Example {
        name: "erratum2", about: "the printed bound on t0 is upside down",
        flags: &[PRINTED, ("t0", "0.075"), ("steps", "200")],
        to_try: &["step 2", "checks", "explain t0_bound"], ..BOX
    },
    Example {
        name: "erratum3", about: "the printed m is no bound on the shift: it divides by n",
        flags: &[PRINTED, ("t0", "7")],
        to_try: &["print m, m0, psi", "set method paper", "print m, m0, psi"], ..BOX
    },
    Example {
        name: "erratum4", about: "the printed number of steps is too small",
        flags: &[PRINTED, ("t0", "7"), ("eps", "1e-6")],
        to_try: &["run", "print k_max, objective + 1, eps"], ..BOX
    },
    Example {
        name: "erratum5", about: "Lemma 7 forgets the shift; f is -log x - log(1 - x) - x", file: file!("tilted.json"),
        flags: &[PRINTED, ("t0", "4")], custom: Some(proxpath::audit::tilted),
        to_try: &["break when Delta > c_beta", "run", "goto 200", "plot Delta"], ..BOX
    },
    Example {
        name: "erratum6", about: "at beta = 1/9 a step starts beyond the reach of Lemma 6",
        flags: &[("beta", "1/9")],
        to_try: &["print q, 1/9", "explain beta"], ..BOX
    },
    Example {
        name: "erratum7", about: "Lemma 1 fails for the prox as defined, here the identity", file: file!("double.json"),
        to_try: &["print hessian, local_norm([1]), dual_norm([1])", "explain lemma1"], ..BOX
    },
    Example {
        name: "erratum8", about: "Lemma 8 has two names for one quantity",
        to_try: &["explain g0", "explain psi"], ..BOX
    },
    Example {
        name: "erratum9", about: "Lemma 4 is true, but picks its root without argument",
        flags: &[("eta", "0.9")],
        to_try: &["explain lemma4"], ..BOX
    },
    Example {
        name: "erratum10", about: "no theorem covers the experiments' t0 = 0.025", file: file!("petersen.txt"),
        flags: &[PRINTED, ("t0", "0.025")],
        to_try: &["print t0_bound", "step"], ..BOX
    },
];
