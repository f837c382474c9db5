# Installs whole Sparks, with their shells and Python, from conda-forge. Source it after common.sh.

spark3=$(realpath -m "${GRIDBRIDGE_PYSPARK3:-$root/target/python/spark3}")
spark4=$(realpath -m "${GRIDBRIDGE_PYSPARK4:-$root/target/python/spark4}")

install() {
  local folder=$1 && shift
  [[ -x $folder/bin/pytest && -x $folder/bin/spark-submit ]] && return
  command -v micromamba >/dev/null ||
    fail "micromamba is needed to install PySpark in $folder, and is not on the PATH."
  echo "Installing $* in $folder"
  micromamba create --quiet --yes --prefix "$folder" --override-channels -c conda-forge "$@"
}

install_spark3() {
  install "$spark3" python=3.11 pyspark=3.5.5 pytest
}

install_spark4() {
  install "$spark4" python=3.14 pyspark=4.1.2 pytest ruff=0.16 mypy=1.20 \
    grpcio grpcio-status googleapis-common-protos zstandard pyarrow pandas
}
