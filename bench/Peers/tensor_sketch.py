"""Prints scikit-learn's seconds and test accuracy for PolynomialCountSketch and LinearSVC, without the time to read the files."""
import sys
import time

import numpy
from sklearn.kernel_approximation import PolynomialCountSketch
from sklearn.preprocessing import normalize
from sklearn.svm import LinearSVC

train, test = (numpy.loadtxt(path, delimiter=",", skiprows=1) for path in sys.argv[1:3])
start = time.perf_counter()
sketch = PolynomialCountSketch(degree=2, coef0=1, n_components=200, random_state=0)
model = LinearSVC().fit(sketch.fit_transform(normalize(train[:, :-1])), train[:, -1])
print(time.perf_counter() - start, model.score(sketch.transform(normalize(test[:, :-1])), test[:, -1]))
