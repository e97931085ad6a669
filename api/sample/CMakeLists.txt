cmake_minimum_required(VERSION 3.16)
project(excc-sample LANGUAGES CXX)

find_package(excc 0.1 REQUIRED)
add_executable(sample Sample.cpp)
target_link_libraries(sample PRIVATE excc::excc)
