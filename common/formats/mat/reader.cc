#include "common/formats/mat/reader.h"

#include <matio.h>

#include <fstream>
#include <memory>
#include <mutex>
#include <span>
#include <string>

#include "common/base/errors.h"
#include "common/formats/mat/guard.h"
#include "common/formats/mat/level5.h"
#include "common/formats/text.h"

namespace mirrorlab::formats {
namespace {

enum class MatVersion { kNone, kLevel5, kHdf5 };

MatVersion VersionOf(const std::filesystem::path& file) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(file, ignored)) return MatVersion::kNone;
  std::string header(level5::kHeaderBytes, ' ');
  std::ifstream(file, std::ios::binary).read(header.data(), std::ssize(header));
  using std::string_view_literals::operator""sv;
  if (header.ends_with("\0\1IM"sv) || header.ends_with("\1\0MI"sv)) return MatVersion::kLevel5;
  if (header.ends_with("\0\2IM"sv) || header.ends_with("\2\0MI"sv)) return MatVersion::kHdf5;
  return MatVersion::kNone;
}

// matio has one log for the process, and HDF5 may not be built for threads.
std::mutex matio_mutex;
std::string matio_error;

void KeepMatioError(int level, char* message) {
  if (level <= MATIO_LOG_LEVEL_CRITICAL && matio_error.empty()) matio_error = Excerpt(message);
}

double ElementCount(const matvar_t& variable) {
  if (variable.dims == nullptr || variable.rank < 1) return 0;
  double count = 1;
  for (const size_t length : std::span(variable.dims, variable.rank)) count *= static_cast<double>(length);
  return count;
}

/// A cell array's elements, or a struct array's fields, element after element.
std::span<matvar_t* const> Members(const matvar_t& variable) {
  const bool container = variable.class_type == MAT_C_CELL || variable.class_type == MAT_C_STRUCT;
  if (!container || variable.data == nullptr) return {};
  return {static_cast<matvar_t* const*>(variable.data), variable.nbytes / sizeof(matvar_t*)};
}

void Weigh(const matvar_t& variable, int depth, MatBudget& budget) {
  budget.AddValue(depth);
  if (variable.class_type != MAT_C_SPARSE) budget.AddBytes(ElementCount(variable) * sizeof(double));
  for (const matvar_t* member : Members(variable)) {
    if (member != nullptr) Weigh(*member, depth + 1, budget);
  }
}

template <typename Number>
std::vector<double> Widened(const matvar_t& variable) {
  const auto* first = static_cast<const Number*>(variable.data);
  if (first == nullptr) return {};
  return std::vector<double>(first, first + variable.nbytes / sizeof(Number));
}

std::vector<double> NumbersIn(const matvar_t& variable) {
  switch (variable.class_type) {
    case MAT_C_DOUBLE:
      return Widened<double>(variable);
    case MAT_C_SINGLE:
      return Widened<float>(variable);
    case MAT_C_INT8:
      return Widened<int8_t>(variable);
    case MAT_C_UINT8:
      return Widened<uint8_t>(variable);
    case MAT_C_INT16:
      return Widened<int16_t>(variable);
    case MAT_C_UINT16:
      return Widened<uint16_t>(variable);
    case MAT_C_INT32:
      return Widened<int32_t>(variable);
    case MAT_C_UINT32:
      return Widened<uint32_t>(variable);
    case MAT_C_INT64:
      return Widened<int64_t>(variable);
    case MAT_C_UINT64:
      return Widened<uint64_t>(variable);
    default:
      return {};
  }
}

std::string Describe(const matvar_t& variable) {
  std::string size;
  for (int k = 0; variable.dims != nullptr && k < variable.rank; ++k) {
    size += fmt::format("{}{}", k == 0 ? "" : "x", variable.dims[k]);
  }
  switch (variable.class_type) {
    case MAT_C_EMPTY:
      return "empty";
    case MAT_C_CELL:
      return size + " cell";
    case MAT_C_STRUCT:
      return size + " struct";
    case MAT_C_CHAR:
      return "text";
    case MAT_C_SPARSE:
      return size + " sparse; save it with full()";
    case MAT_C_OBJECT:
    case MAT_C_FUNCTION:
    case MAT_C_OPAQUE:
      return "an object that only MATLAB reads; save a table with table2struct(T, 'ToScalar', true)";
    default:
      return size + (variable.isComplex != 0 ? " complex numbers" : " numbers");
  }
}

MatValue Convert(matvar_t* variable, const std::string& path);

MatValue ConvertElement(matvar_t& array, size_t index, const std::string& path) {
  if (array.class_type == MAT_C_CELL) return Convert(Members(array)[index], path);
  MatValue element{.kind = MatValue::Kind::kStruct, .path = path, .description = "struct"};
  const size_t fields = Mat_VarGetNumberOfFields(&array);
  char* const* names = Mat_VarGetStructFieldnames(&array);
  for (size_t field = 0; names != nullptr && field < fields; ++field) {
    const std::string name = names[field] == nullptr ? "" : Excerpt(names[field]);
    element.children.push_back(Convert(Members(array)[index * fields + field], fmt::format("{}.{}", path, name)));
    element.children.back().name = name;
  }
  return element;
}

MatValue ConvertList(matvar_t& array, MatValue list, size_t count) {
  list.kind = MatValue::Kind::kList;
  const auto at = [&, cell = array.class_type == MAT_C_CELL](const std::string& subscript) {
    return list.path + (cell ? "{" : "(") + subscript + (cell ? "}" : ")");
  };
  if (list.rows == 1 || list.rows == count) {
    for (size_t k = 0; k < count; ++k) list.children.push_back(ConvertElement(array, k, at(std::to_string(k + 1))));
    return list;
  }
  for (size_t row = 0; row < list.rows; ++row) {
    MatValue& line = list.children.emplace_back(MatValue{.kind = list.kind, .path = at(fmt::format("{},:", row + 1))});
    for (size_t column = 0; column < list.columns; ++column) {
      line.children.push_back(
          ConvertElement(array, column * list.rows + row, at(fmt::format("{},{}", row + 1, column + 1))));
    }
  }
  return list;
}

MatValue Convert(matvar_t* variable, const std::string& path) {
  if (variable == nullptr) return {.path = path, .description = "empty"};
  MatValue value{.path = path, .description = Describe(*variable)};
  const auto count = static_cast<size_t>(ElementCount(*variable));
  if (count == 0) return value;
  value.rows = variable->dims[0];
  value.columns = count / value.rows;
  if (variable->class_type == MAT_C_CELL || variable->class_type == MAT_C_STRUCT) {
    const size_t each = variable->class_type == MAT_C_CELL ? 1 : Mat_VarGetNumberOfFields(variable);
    if (each == 0 || Members(*variable).size() != count * each) return value;
    if (count == 1 && variable->class_type == MAT_C_STRUCT) return ConvertElement(*variable, 0, path);
    return ConvertList(*variable, std::move(value), count);
  }
  if (variable->isComplex != 0 || variable->rank > 2) return value;
  value.numbers = NumbersIn(*variable);
  if (value.numbers.size() == count) value.kind = MatValue::Kind::kNumbers;
  return value;
}

}  // namespace

bool IsMatFile(const std::filesystem::path& file) {
  return Lower(file.extension().string()) == ".mat" || VersionOf(file) != MatVersion::kNone;
}

MatValue ReadMat(const std::filesystem::path& file) {
  const std::string name = file.string();
  const MatVersion version = VersionOf(file);
  if (const std::string bytes = ReadBytes(file); version == MatVersion::kLevel5) CheckLevel5(bytes, name);
  if (version == MatVersion::kNone) Refuse("{} is not a MAT file of version 5, 7 or 7.3: save it with -v7", name);

  const std::scoped_lock lock(matio_mutex);
  matio_error.clear();
  Mat_LogInitFunc("mirrorlab", KeepMatioError);
  const auto require = [&](bool succeeded) {
    if (succeeded && matio_error.empty()) return;
    Refuse("{} is damaged, or holds what matio cannot read{}{}", name, matio_error.empty() ? "" : ": ", matio_error);
  };
  const std::unique_ptr<mat_t, decltype(&Mat_Close)> mat(Mat_Open(name.c_str(), MAT_ACC_RDONLY), Mat_Close);
  require(mat != nullptr);
  using Variable = std::unique_ptr<matvar_t, decltype(&Mat_VarFree)>;
  MatBudget budget(name);
  MatValue root{.kind = MatValue::Kind::kStruct};
  while (const Variable variable{Mat_VarReadNextInfo(mat.get()), Mat_VarFree}) {
    require(true);
    if (variable->name == nullptr || *variable->name == '\0') continue;  // MATLAB's own store of objects.
    Weigh(*variable, 0, budget);
    const int error = Mat_VarReadDataAll(mat.get(), variable.get());
    require(error == MATIO_E_NO_ERROR || error == MATIO_E_OPERATION_NOT_SUPPORTED);
    root.children.push_back(Convert(variable.get(), Excerpt(variable->name)));
    root.children.back().name = root.children.back().path;
  }
  require(true);
  return root;
}

}  // namespace mirrorlab::formats
