#include <fmt/core.h>
#include <google/protobuf/util/json_util.h>

#include "common/base/errors.h"
#include "server/api/access.h"
#include "server/api/dispatch.h"
#include "server/http/console/routes.h"
#include "server/http/console/zip.h"
#include "server/runtime/metrics.h"

namespace mirrorlab::server {
namespace {

namespace json = google::protobuf::util;

int HttpStatusOf(grpc::StatusCode code) {
  switch (code) {
    case grpc::INVALID_ARGUMENT:
    case grpc::OUT_OF_RANGE:
      return 400;
    case grpc::UNAUTHENTICATED:
      return 401;
    case grpc::PERMISSION_DENIED:
      return 403;
    case grpc::NOT_FOUND:
      return 404;
    case grpc::ALREADY_EXISTS:
    case grpc::ABORTED:
    case grpc::FAILED_PRECONDITION:
      return 409;
    case grpc::RESOURCE_EXHAUSTED:
      return 429;
    case grpc::UNAVAILABLE:
      return 503;
    default:
      return 500;
  }
}

HttpResponse AsJson(const google::protobuf::Message& message) {
  HttpResponse response{.content_type = "application/json"};
  json::JsonPrintOptions options;
  options.always_print_primitive_fields = true;
  const json::Status status = json::MessageToJsonString(message, &response.body, options);
  if (!status.ok()) Fail("a {} has no JSON form: {}", message.GetTypeName(), status.message().as_string());
  return response;
}

HttpResponse AsAttachment(Download made) {
  const auto download = std::make_shared<const Download>(std::move(made));
  HttpResponse response{.content_type = "application/octet-stream",
                        .headers = {{"Content-Disposition", "attachment"}},
                        .file = download->path(),
                        .owner = download};
  if (std::filesystem::is_directory(download->path())) {
    response.content_type = "application/zip";
    response.file += ".zip";
    ZipFolder(download->path(), response.file);
  }
  return response;
}

HttpResponse AnswerCall(const Context& server, const Method& method, const HttpRequest& http) {
  const auto request = NewRequest(method);
  if (const json::Status status = json::JsonStringToMessage(http.body, request.get()); !status.ok()) {
    const std::string cause = status.message().as_string();
    Refuse("the body is not a {} in JSON: {}", method.input_type()->name(), cause.substr(0, cause.find('\n')));
  }
  Reply reply = Dispatch(server, method, http.authorization, http.peer, *request);
  return method.server_streaming() ? AsAttachment(std::get<Download>(std::move(reply))) : AsJson(*std::get<0>(reply));
}

HttpResponse OrRefusal(const std::function<HttpResponse()>& answer) {
  try {
    return answer();
  } catch (const StatusError& error) {
    metrics::CountRefusal(error.status().error_code());
    HttpResponse response = HttpError(HttpStatusOf(error.status().error_code()), error.what());
    if (response.status == 401) response.headers["WWW-Authenticate"] = "Bearer";
    if (response.status == 429) response.headers["Retry-After"] = "1";
    return response;
  } catch (const std::invalid_argument& error) {
    metrics::CountRefusal(grpc::INVALID_ARGUMENT);
    return HttpError(400, error.what());
  }
}

}  // namespace

void AddCallRoutes(Router& router, const Context& server) {
  for (const Method* method : ExperimenterMethods()) {
    const std::string& service = method->service()->name();
    // The live page must not wait behind an export or an analysis.
    const bool slow = method->server_streaming() || service == "OperationsService" ||
                      (service == "AnalysisService" && method->name() != "ListPresets");
    router.Post(
        fmt::format("/api/{}/{}", service, method->name()),
        [&server, method](const HttpRequest& request) {
          return OrRefusal([&] { return AnswerCall(server, *method, request); });
        },
        slow);
  }
}

void AddMetricsRoute(Router& router, const Context& server) {
  router.Get("/metrics", [&server](const HttpRequest& request) {
    return OrRefusal([&] {
      Authenticate(server, request.authorization, request.peer);
      return HttpResponse{.content_type = metrics::kContentType, .body = metrics::Text()};
    });
  });
}

}  // namespace mirrorlab::server
