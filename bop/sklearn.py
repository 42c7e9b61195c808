"""The classifiers as a scikit-learn estimator. Only this module needs scikit-learn."""

from dataclasses import replace
from typing import Any, Self

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse

from bop.classification.classify import classify
from bop.classifiers.registry import PLUS
from bop.errors import InputError, warn
from bop.graph import Graph
from bop.graph.encoding import ColumnsByKind
from bop.graph.features import as_table
from bop.graph.neighbours import DEFAULT_NEIGHBOURS
from bop.graph.rows import order_doubts
from bop.io.convert import as_graph
from bop.io.table_graph import neighbour_graph
from bop.support.doubts import as_warnings
from bop.support.phrases import counted, shown

try:
    from sklearn.base import BaseEstimator, ClassifierMixin
    from sklearn.neighbors import NearestNeighbors
    from sklearn.utils.multiclass import check_classification_targets
    from sklearn.utils.validation import (
        check_is_fitted,
        check_non_negative,
        check_random_state,
        column_or_1d,
        validate_data,
    )
except ImportError as error:
    raise ImportError(
        'bop.sklearn needs scikit-learn 1.6 or later. Install it with: pip install "scikit-learn>=1.6"'
    ) from error

__all__ = ["BagOfPathsClassifier"]


class BagOfPathsClassifier(ClassifierMixin, BaseEstimator):
    """Semi-supervised classification of a table's rows or a graph's nodes.

    Parameters
    ----------
    kernel : {"knn", "precomputed"}
        With "knn", X has a row of numbers for each sample, NaN where one is missing, and the rows are
        joined by `bop.neighbour_graph`. With "precomputed", `fit` takes a graph or a square matrix of
        affinities, not distances, and `predict` takes the affinities of each new sample to the fitted ones.
    n_neighbors, scale, metric
        The `k`, `scale` and `metric` of `bop.neighbour_graph`. A precomputed graph uses none of them.
    method, theta, lam, alpha
        As for `bop.classify`, but BoP+ by default. A method's parameter is tuned if it is left out.
    random_state : int, RandomState or None
        The seed of the folds that tuning uses.

    Attributes
    ----------
    classes_ : ndarray
        The known classes, sorted.
    transduction_ : ndarray
        The class of each fitted sample. A given class is kept; −1, with a warning, if no label reaches it.
    label_distributions_ : ndarray
        Samples × classes. Each row sums to 1, and is even where no label reaches. Only those of BoP+ are
        probabilities; the other methods give shares of their scores.
    graph_ : Graph
        The graph that was classified.
    result_ : Result
        Its scores, tuned parameter, notes and warnings.

    Notes
    -----
    It is fitted and read as `LabelSpreading` is, but takes other arguments. It has no "rbf" kernel, `gamma`,
    `max_iter` or `tol`. Its `alpha` is only for the methods that have an α, so BoP+ refuses one.

    It passes scikit-learn's estimator checks but for `check_classifiers_classes`, which uses −1 as a class.

    Examples
    --------
    >>> X, y = [[0.0], [0.1], [0.2], [5.0], [5.1], [5.2]], [0, -1, -1, -1, -1, 1]
    >>> model = BagOfPathsClassifier(n_neighbors=2).fit(X, y)
    >>> model.transduction_
    array([0, 0, 0, 1, 1, 1])
    >>> model.predict([[0.3], [4.0]])
    array([0, 1])
    """

    def __init__(
        self,
        kernel: str = "knn",
        *,
        n_neighbors: int = DEFAULT_NEIGHBOURS,
        scale: bool = True,
        metric: str = "euclidean",
        method: str = PLUS,
        theta: float | None = None,
        lam: float | None = None,
        alpha: float | None = None,
        random_state: int | np.random.RandomState | None = 0,
    ) -> None:
        self.kernel = kernel
        self.n_neighbors = n_neighbors
        self.scale = scale
        self.metric = metric
        self.method = method
        self.theta = theta
        self.lam = lam
        self.alpha = alpha
        self.random_state = random_state

    def fit(self, X: Any, y: Any) -> Self:
        """Give every sample a class.

        Parameters
        ----------
        X : array, sparse matrix or DataFrame; or a Graph or networkx graph, if precomputed
            Labelled and unlabelled samples together.
        y : array_like
            Each sample's class, in order, or −1 if it is unknown.

        Returns
        -------
        BagOfPathsClassifier
            Itself, fitted.

        Examples
        --------
        >>> triangles, y = nx.barbell_graph(3, 0), [0, -1, -1, -1, -1, 1]
        >>> BagOfPathsClassifier("precomputed").fit(triangles, y).transduction_
        array([0, 0, 0, 1, 1, 1])
        """
        if self.kernel not in ("knn", "precomputed"):
            raise InputError(
                f"kernel must be 'knn' or 'precomputed', not {shown(self.kernel)}. For another kernel, give "
                "its matrix as X with kernel='precomputed'."
            )
        if y is None:
            raise InputError("This estimator requires y to be passed, but the target y is None.")
        graph = self._graph(X)
        if not (isinstance(y, pd.Series) and y.index.equals(graph.nodes)):
            warn(as_warnings(order_doubts(graph.nodes, "classes in y", "pd.Series(y).loc[list(X.nodes)]")))
        y = column_or_1d(y, warn=True)
        if pd.isna(y).any() or (y.dtype.kind == "f" and np.isinf(y).any()):
            raise InputError("y contains NaN, None or infinity. Put −1 where the class is unknown.")
        known = graph.align(y).notna().to_numpy()
        check_classification_targets(y[known])
        self.classes_, codes = np.unique(y[known], return_inverse=True)
        values: dict[str, Any] = {"theta": self.theta, "lam": self.lam, "alpha": self.alpha}
        self.graph_ = graph.with_labels(pd.Series(y[known], graph.nodes[known], dtype=object))
        seed = self.random_state
        if seed is None or isinstance(seed, np.random.RandomState):
            seed = int(check_random_state(seed).randint(2**31 - 1))
        self.result_ = classify(self.graph_, method=self.method, seed=seed, **values)
        self._shares = self.result_.shares.to_numpy(copy=True)
        self._shares[known] = np.eye(len(self.classes_))[codes]
        self.label_distributions_ = _distributions(self._shares, "have the class −1 in transduction_")
        self.transduction_ = self.result_.to_numpy()
        if not self.result_.unreached.any():
            self.transduction_ = self.transduction_.astype(y.dtype)
        return self

    def predict_proba(self, X: Any) -> np.ndarray:
        """For each new sample, the mean `label_distributions_` of its nearest fitted samples.

        With a precomputed graph the mean is weighed by the affinities. New samples do not affect each other.
        For the fitted samples themselves, read `label_distributions_`.

        Parameters
        ----------
        X : array, sparse matrix or DataFrame
            The columns of `fit`; or if precomputed, new samples × fitted samples.

        Returns
        -------
        ndarray
            Samples × `classes_`. Each row sums to 1, and is even, with a warning, where no label reaches.

        Examples
        --------
        >>> model = BagOfPathsClassifier("precomputed", method="HF").fit(nx.path_graph(4), [0, -1, -1, 1])
        >>> model.predict_proba([[3, 0, 0, 1]])
        array([[0.75, 0.25]])
        """
        check_is_fitted(self)
        X = self._checked(X, reset=False)
        ties = X if self.kernel == "precomputed" else self._search.kneighbors_graph(self._placed(X))
        return _distributions(ties @ self._shares, "are predicted to be of the first class")

    def predict(self, X: Any) -> np.ndarray:
        """The most probable class of each new sample. For the fitted samples, read `transduction_`.

        Parameters
        ----------
        X : array, sparse matrix or DataFrame
            As for `predict_proba`.

        Returns
        -------
        ndarray
            One of `classes_` for each sample.

        Examples
        --------
        >>> model = BagOfPathsClassifier("precomputed", method="HF").fit(nx.path_graph(4), [0, -1, -1, 1])
        >>> model.predict([[0, 0, 1, 1]])
        array([1])
        """
        best = self.predict_proba(X).argmax(axis=1)
        return self.classes_[best]

    def __sklearn_tags__(self) -> Any:
        tags, given = super().__sklearn_tags__(), self.kernel == "precomputed"
        tags.input_tags = replace(
            tags.input_tags, sparse=True, allow_nan=not given, pairwise=given, positive_only=given
        )
        # scikit-learn's checks precompute a linear kernel, which does not tell how near two samples are.
        tags.classifier_tags.poor_score = given
        return tags

    def _checked(self, X: Any, reset: bool) -> Any:
        given = self.kernel == "precomputed"
        X = validate_data(
            self,
            X,
            reset=reset,
            accept_sparse="csr",
            dtype=float,
            ensure_all_finite=given or "allow-nan",
            ensure_min_samples=2 if reset else 1,
        )
        if given:
            check_non_negative(X, "BagOfPathsClassifier, whose precomputed kernel holds affinities")
        return X

    def _graph(self, X: Any) -> Graph:
        if isinstance(X, Graph | nx.Graph):
            if self.kernel != "precomputed":
                raise InputError("To classify the nodes of a graph, give kernel='precomputed'.")
            self.__dict__.pop("feature_names_in_", None)
            self.n_features_in_ = len(X)
            return as_graph(X).unlabelled
        X = self._checked(X, reset=True)
        if self.kernel == "precomputed":
            return as_graph(X)
        graph = neighbour_graph(X, self.n_neighbors, scale=self.scale, metric=self.metric)
        self._scales = ColumnsByKind.of(as_table(X)).scales(self.scale)
        placed = self._placed(X)
        self._search = NearestNeighbors(n_neighbors=min(self.n_neighbors, len(graph)), metric=self.metric)
        self._search.fit(placed)
        return graph

    def _placed(self, X: Any) -> Any:
        """Rows on the scales of the fitted ones, and sparse only if `as_table` kept those sparse."""
        scale, units = self._scales
        if len(units):
            return sparse.csr_array(X) @ sparse.diags_array(1 / units)
        return scale.applied(X.toarray() if sparse.issparse(X) else X)


def _distributions(weights: np.ndarray, outcome: str) -> np.ndarray:
    """Each row scaled to sum to 1. A row of zeros becomes even, with a warning that ends in `outcome`."""
    unreached = ~weights.any(axis=1, keepdims=True)
    if unreached.any():
        warn([f"The method gives no class to {counted(unreached.sum(), 'sample')}. Such samples {outcome}."])
    weights = np.where(unreached, 1, weights)
    return weights / weights.sum(axis=1, keepdims=True)
