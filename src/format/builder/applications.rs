//! Max-Cut, Max-k-Cut and clustering, from a graph or a matrix.

use rug::Rational;

use super::{Number, SparseMatrix};
use crate::error::{Error, Result};
use crate::format::{limits, rules};
use crate::problem::elliptope::Graph;
use crate::problem::{Elliptope, Model, Problem};

impl Problem {
    /// One of the paper's applications, on the graph with the edges `(i, j, weight)`. Nodes are counted from 0, and an
    /// edge that is listed twice, in either direction, has the sum of its weights.
    ///
    /// ```
    /// use proxpath::{Model, Options, Problem, solve};
    ///
    /// let triangle = Problem::from_graph(3, [(0, 1, 1), (1, 2, 1), (2, 0, 1)], Model::MaxCut)?;
    /// let answer = solve(&triangle, &Options::default())?;
    /// assert!(answer.lower.unwrap() <= 2.25 && answer.upper.unwrap() >= 2.25);
    /// # Ok::<(), proxpath::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an edge names no node or its weight is not finite, and as [`Problem::from_matrix`].
    pub fn from_graph(
        nodes: usize,
        edges: impl IntoIterator<Item = (usize, usize, impl Number)>,
        model: Model,
    ) -> Result<Self> {
        let upper = edges.into_iter();
        let upper = upper.map(|(i, j, weight)| (i.min(j), i.max(j), weight));
        let map = SparseMatrix::new(nodes, nodes, upper)?.symmetric();
        let (map, columns) = (map.map_err(Error::Usage)?, nodes);
        Self::from_matrix(SparseMatrix { map, columns }, model)
    }

    /// One of the paper's applications. For clustering, the matrix holds the affinities, which are used as they are.
    /// For a cut it holds the weights: it is symmetric, or an upper triangle alone, and its diagonal does not count.
    ///
    /// ```
    /// use proxpath::{MatrixSolution, Model, Options, Problem, SparseMatrix, solve};
    ///
    /// let affinities = SparseMatrix::from_rows(&[[1, 1, 0], [1, 1, 0], [0, 0, 1]])?;
    /// let problem = Problem::from_matrix(affinities, Model::Cluster)?;
    /// let answer = solve(&problem, &Options::default())?;
    /// assert_eq!(MatrixSolution::of(&problem, &answer).unwrap().labels, [0, 0, 1]);
    /// # Ok::<(), proxpath::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the matrix is empty, is not square or passes the limit on nodes, or k is below 2.
    pub fn from_matrix(matrix: SparseMatrix, model: Model) -> Result<Self> {
        let (nodes, columns) = (matrix.map.rows, matrix.columns);
        if nodes != columns || !(1..=limits::MATRIX_SIZE).contains(&nodes) {
            return Err(Error::Usage(format!(
                "the matrix is {nodes} x {columns}; it must be square, with from 1 to {} rows",
                limits::MATRIX_SIZE
            )));
        }
        let graph = |matrix: SparseMatrix| -> Result<Graph> {
            let mut edges = matrix.symmetric().map_err(Error::Usage)?.linear;
            edges.retain(|(i, j, _)| i > j);
            Ok(Graph { nodes, edges })
        };
        Ok(Self::from(match rules::check_model(model)? {
            Model::MaxCut => Elliptope::MaxCut(graph(matrix)?),
            Model::MaxKCut(k) => Elliptope::MaxKCut(graph(matrix)?, k),
            Model::Matrix => {
                return Err(Error::Usage(
                    "one matrix states only a cut or a clustering".into(),
                ));
            }
            Model::Cluster => {
                limits::reserve_entries(nodes * nodes, "the affinities")?;
                let mut rows = vec![vec![Rational::new(); nodes]; nodes];
                for (i, j, value) in matrix.map.linear {
                    rows[i][j] = value;
                }
                Elliptope::Cluster(rows)
            }
        }))
    }
}
