#include "tests/support/files.h"

#include <cmath>
#include <fstream>
#include <sstream>

namespace mirrorlab::test {

std::filesystem::path SourcePath(const std::string& relative) {
  return std::filesystem::path(MIRRORLAB_SOURCE_DIR) / relative;
}

std::filesystem::path BuildPath(const std::string& relative) {
  return std::filesystem::path(MIRRORLAB_BINARY_DIR) / relative;
}

std::filesystem::path SharedPath(const std::string& relative) {
  const char* folder = std::getenv("MIRRORLAB_SHARED");
  return (folder != nullptr ? std::filesystem::path(folder) : SourcePath("../shared")) / relative;
}

std::string ReadFile(const std::filesystem::path& file) {
  std::ostringstream content;
  content << std::ifstream(file, std::ios::binary).rdbuf();
  return content.str();
}

void WriteFile(const std::filesystem::path& file, const std::string& content) {
  std::ofstream(file, std::ios::binary) << content;
}

std::map<std::string, std::vector<double>> ReadColumns(const std::filesystem::path& file) {
  std::ifstream input(file);
  std::map<std::string, std::vector<double>> columns;
  std::vector<std::vector<double>*> in_order;
  std::string line;
  while (std::getline(input, line)) {
    if (line.starts_with('#')) continue;
    std::istringstream cells(line);
    std::string cell;
    if (in_order.empty()) {
      while (std::getline(cells, cell, ',')) in_order.push_back(&columns[cell]);
      continue;
    }
    for (std::vector<double>* column : in_order) {
      if (!std::getline(cells, cell, ',')) cell.clear();
      char* end = nullptr;
      const double value = std::strtod(cell.c_str(), &end);
      column->push_back(end == cell.c_str() ? NAN : value);
    }
  }
  return columns;
}

}  // namespace mirrorlab::test
