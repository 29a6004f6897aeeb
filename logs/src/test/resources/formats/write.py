"""Writes the files in this folder. It needs pyarrow, DuckDB, XlsxWriter and LibreOffice."""

import datetime
import decimal
import pathlib
import subprocess
import tempfile
import uuid

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq
import xlsxwriter

HERE = pathlib.Path(__file__).parent
MOMENT = datetime.datetime(2024, 1, 31, 9, 30, 15, 250000)

sales = pa.table(
    {
        "day": [row // 2 for row in range(12)],
        "item": ["tea", "café"] * 6,
        "units": [None if row == 5 else row + 0.125 for row in range(12)],
    }
)
for codec, version in [("snappy", "1.0"), ("gzip", "2.0"), ("zstd", "2.0"), ("lz4", "1.0"), ("brotli", "1.0")]:
    pq.write_table(
        sales,
        HERE / f"{codec}.parquet",
        compression=codec,
        data_page_version=version,
        row_group_size=8,
        data_page_size=1,
        write_batch_size=3,
        write_page_checksum=True,
        write_statistics=False,
        store_schema=False,
    )
duckdb.sql(f"copy sales to '{HERE / 'duckdb.parquet'}' (parquet_version v2)")

types = {
    "date": pa.array([MOMENT.date(), None]),
    "local": pa.array([MOMENT, None], pa.timestamp("us")),
    "utc": pa.array([MOMENT, None], pa.timestamp("ns", "UTC")),
    "clock": pa.array([MOMENT.time(), None], pa.time32("ms")),
    "decimal": pa.array([decimal.Decimal("-1234.50"), None], pa.decimal128(20, 2)),
    "float": pa.array([0.1, None], pa.float32()),
    "half": pa.array([1.5, None], pa.float32()).cast(pa.float16()),
    "unsigned": pa.array([4_000_000_000, None], pa.uint32()),
    "flag": pa.array([True, False]),
    "id": pa.array([uuid.UUID(int=1).bytes, None], pa.uuid()),
    "tags": pa.array([["a", "b"], []]),
    "store": pa.array([{"name": "north", "place": {"floor": 2}}, {"name": "south", "place": None}]),
    "__index_level_0__": pa.array([4, 9]),
}
pq.write_table(pa.table(types), HERE / "types.parquet", write_statistics=False, store_schema=False)
pq.write_table(pa.table({"time": [MOMENT]}), HERE / "int96.parquet", use_deprecated_int96_timestamps=True)

with tempfile.TemporaryDirectory() as folder:
    for path, from_1904 in [(HERE / "1904.xlsx", True), (pathlib.Path(folder) / "libreoffice.xlsx", False)]:
        with xlsxwriter.Workbook(path, {"date_1904": from_1904}) as book:
            sheet = book.add_worksheet("Sales")
            sheet.merge_range("B1:D1", "Sales in January")
            sheet.write_row("B3", ["day", "item", "units"])
            day = book.add_format({"num_format": "d mmm yy"})
            sheet.merge_range("B4:B5", "", day)
            sheet.write_datetime("B4", MOMENT.date(), day)
            sheet.write_rich_string("C4", "t", book.add_format({"bold": True}), "ea")
            sheet.write("D4", 1.234)
            sheet.write_formula("C5", '="caf"&"é"', None, "café")
            sheet.write_formula("D5", "=D4*2", None, 2.468)
    subprocess.run(["soffice", "--headless", "--convert-to", "xlsx", "--outdir", HERE, path], check=True)
