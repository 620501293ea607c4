// Builds and searches FAISS indexes of unit rows, one request at a time.
//
// Usage: indexes DIMENSION STORED QUERIES, where the two are NumPy files of 32-bit floats with 128-byte headers.
// It prints what it runs on, and then answers each input line with the seconds taken and some whole numbers:
//     build FACTORY         trains on the stored rows and adds them; gives the bytes in a row's code, or 0 if that is unknown
//     search TOP SETTINGS   searches the last index that was built, with settings such as nprobe=8 or -; gives each query's hits
//     pairs COSINE          a flat range search of the stored rows against themselves; gives each pair, the later row first
#include <dlfcn.h>
#include <faiss/AutoTune.h>
#include <faiss/IndexFlat.h>
#include <faiss/impl/AuxIndexStructures.h>
#include <faiss/impl/FaissException.h>
#include <faiss/index_factory.h>
#include <faiss/utils/simd_levels.h>

#include <chrono>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <memory>
#include <string>
#include <vector>

static std::vector<float> read_rows(const char* path) {
    const size_t header = 128;
    std::vector<float> values((std::filesystem::file_size(path) - header) / sizeof(float));
    std::ifstream file(path, std::ios::binary);
    file.seekg(header).read(reinterpret_cast<char*>(values.data()), values.size() * sizeof(float));
    return values;
}

template <typename Step>
static void print_time(Step step) {
    const auto start = std::chrono::steady_clock::now();
    step();
    std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

static size_t code_bytes(const faiss::Index& index) {
    try {
        return index.sa_code_size();
    } catch (const faiss::FaissException&) {
        return 0;
    }
}

// OpenBLAS falls back to a slow kernel on processors newer than itself, which would flatter us.
static std::string blas_kernel() {
    const auto name = reinterpret_cast<char* (*)()>(dlsym(RTLD_DEFAULT, "openblas_get_corename"));
    return name ? std::string("OpenBLAS kernel ") + name() : "a BLAS other than OpenBLAS";
}

static void print_pairs(const std::vector<float>& stored, int dimension, float cosine) {
    const faiss::idx_t rows = stored.size() / dimension;
    faiss::IndexFlatIP flat(dimension);
    faiss::RangeSearchResult found(rows);
    print_time([&] {
        flat.add(rows, stored.data());
        flat.range_search(rows, stored.data(), cosine, &found);
    });
    for (faiss::idx_t row = 0; row < rows; row++) {
        for (size_t at = found.lims[row]; at < found.lims[row + 1]; at++) {
            if (found.labels[at] < row) {
                std::cout << ' ' << row << ' ' << found.labels[at];
            }
        }
    }
}

int main(int argc, char** argv) {
    if (argc != 4) {
        std::cerr << "Usage: indexes DIMENSION STORED QUERIES\n";
        return 2;
    }

    const int dimension = std::stoi(argv[1]);
    const auto stored = read_rows(argv[2]), queries = read_rows(argv[3]);
    std::cout << "FAISS " << VERSION_STRING << ", SIMD level " << faiss::SIMDConfig::get_level_name() << ", " << blas_kernel() << std::endl;

    std::unique_ptr<faiss::Index> index;
    for (std::string request, argument; std::cin >> request >> argument; std::cout << std::endl) {
        if (request == "build") {
            index.reset(faiss::index_factory(dimension, argument.c_str()));
            print_time([&] {
                index->train(stored.size() / dimension, stored.data());
                index->add(stored.size() / dimension, stored.data());
            });
            std::cout << ' ' << code_bytes(*index);
        } else if (request == "search") {
            std::string settings;
            if (std::cin >> settings; settings != "-") {
                faiss::ParameterSpace().set_index_parameters(index.get(), settings.c_str());
            }
            const size_t top = std::stoi(argument), count = queries.size() / dimension;
            std::vector<faiss::idx_t> hits(count * top);
            std::vector<float> distances(count * top);
            print_time([&] { index->search(count, queries.data(), top, distances.data(), hits.data()); });
            for (const auto hit : hits) {
                std::cout << ' ' << hit;
            }
        } else {
            print_pairs(stored, dimension, std::stof(argument));
        }
    }
}
