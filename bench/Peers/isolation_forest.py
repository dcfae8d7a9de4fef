"""Prints the seconds that pandas takes to read a CSV file, and that IsolationForest takes to fit, score and rank its numeric columns."""
import sys
import time

import pandas
from sklearn.ensemble import IsolationForest

start = time.perf_counter()
table = pandas.read_csv(sys.argv[1]).drop(columns="label")
numbers = table.select_dtypes("number").to_numpy("float32")
read = time.perf_counter()
scores = IsolationForest(n_jobs=-1, random_state=0).fit(numbers).score_samples(numbers)
scored = time.perf_counter()
table.iloc[scores.argpartition(10)[:10]]
print(read - start, scored - read, time.perf_counter() - scored)
