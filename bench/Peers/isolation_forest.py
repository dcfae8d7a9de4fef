"""Prints the seconds that polars takes to read a CSV file, and that IsolationForest takes to fit, score and rank its numeric columns."""
import sys
import time

import polars
import polars.selectors
from sklearn.ensemble import IsolationForest

start = time.perf_counter()
table = polars.read_csv(sys.argv[1]).drop("label")
numbers = table.select(polars.selectors.numeric().cast(polars.Float32)).to_numpy()
read = time.perf_counter()
scores = IsolationForest(n_jobs=-1, random_state=0).fit(numbers).score_samples(numbers)
scored = time.perf_counter()
table[scores.argpartition(10)[:10]]
print(read - start, scored - read, time.perf_counter() - scored)
